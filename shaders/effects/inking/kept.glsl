// Where a picture has several plans, a fast frame's lines are drawn only by their owner's plan.
#include "lib/common.glsl"

uniform sampler2D kept;

// 1 if the line whose middle is at `page` is drawn here, and otherwise 0.
float is_kept(vec2 page) {
#if SOME_KEPT
    return fetch(kept, ivec2(page)).r;
#else
    return 1.0;
#endif
}
