// Where a pixel lies in its brush stroke. See _effects/brushes.py.
#include "lib/noise.glsl"
#include "lib/view.glsl"

in vec2 from_seed;
flat in vec4 stroke_shape, stroke_paint;
flat in vec3 stroke_way;

struct Brush {
    float along;   // from 0 at its head to 1 at its tail
    float across;  // from -1 to 1, at its full width
    float half_width, span;  // in pixels; the second is its length
    float random;
};

Brush brush_here() {
    float span = stroke_shape.x + stroke_shape.y;
    float aside = from_seed.y - stroke_shape.z * from_seed.x * from_seed.x;
    return Brush((from_seed.x + stroke_shape.x) / span, aside / stroke_shape.w, stroke_shape.w,
                 span,
                 stroke_way.z);
}

// Two noises in 0..1 that are drawn out along the stroke. Both sizes are in pixels.
vec2 bristle_marks(Brush brush, float across, float hair, float run) {
    vec2 at = vec2(brush.along * brush.span / run, across * brush.half_width / hair);
    return noise(at + vec2(97.0, 151.0) * brush.random);
}

// The share of its width that it has, as its head comes down in a half circle.
float head_share(Brush brush) {
    float left = 1.0 - min(brush.along * brush.span / min(brush.half_width, 0.4 * brush.span), 1.0);
    return sqrt(1.0 - left * left);
}
