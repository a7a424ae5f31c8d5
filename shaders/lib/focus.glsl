// Where in depth the view's interest lies, and how things recede beyond it. See _analysis/focus.py.
#include "lib/common.glsl"
#include "lib/layout.glsl"
#include "lib/view.glsl"

// The depth of the middle of what is in view, its radius, the depth from which things recede, and
// what `environment` gives.
uniform vec4 focus;
uniform float thinning;  // 0 where the user has set the lines' width

// 0 for an object on blank paper, and 1 for an environment. There, floors and walls fill the page,
// so they must be kept light for anything to stand out from them.
float environment() {
#if NPR_ON_BLANK_PAPER
    return 0.0;  // which the compiler folds into all that asks
#else
    return focus.w;
#endif
}

// A surface's own grey, as monochrome styles draw it. See `Frame.tone_gamma`.
uniform float tone_gamma;
float exposed(float grey) {
#if NPR_UNEXPOSED
    return grey;
#else
    return pow(max(grey, 0.0), tone_gamma);
#endif
}

// 0 at the middle of what is in view, -1 at its front and 1 at its back.
float behind_focus(float depth) { return (depth - focus.x) / focus.y; }

// 1 up to where things start to recede, and then the share of that size at which they appear.
float nearness(float depth) { return ORTHOGRAPHIC == 1 ? 1.0 : focus.z / max(depth, focus.z); }

// What a line keeps of its width. It thins more slowly than the thing that it outlines shrinks.
float receding_width(float depth) {
    return mix(1.0, max(sqrt(nearness(depth)), NPR_THINNEST_RECEDING), thinning);
}

// 1 where small details are drawn, falling to 0 in the distance.
float receding_detail(float depth) {
    return ramp(NPR_DETAIL_GONE, NPR_DETAIL_WHOLE, nearness(depth));
}

// How much of its tone the air takes from something far off in a scene, 0..1.
float haze(float depth) { return environment() * (1.0 - receding_detail(depth)); }
