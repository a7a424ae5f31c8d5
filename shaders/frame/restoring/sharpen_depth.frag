// Turns a depth estimator's soft edges into steps. From a pixel on a steep slope, this walks both
// ways to where the slope ends, and joins the end that is nearer in depth, and in colour if guided.
#include "lib/planes.glsl"

uniform sampler2D guide;
uniform float steep;  // the slope of planar depth from which it is a discontinuity
uniform float stride;
out vec4 result;

const int MOST_STRIDES = 12;   // a longer slope is a surface
const float LEVEL = 0.6;       // a slope ends where it falls to this share of `steep`
const float COLOR_VOTE = 0.3;  // how far a clear colour edge moves the step, as a share of the rise

// The planar depth at an offset from this pixel, or `otherwise` if nothing is there.
float level_at(vec2 offset, float otherwise) {
    float depth = lookup(surface_texture, gl_FragCoord.xy + offset).x;
    float id = npr_nearest(surface_texture, ivec2(gl_FragCoord.xy + offset)).w;
    return id > 0.0 ? planar_depth(depth) : otherwise;
}

// How far along `way` the slope ends, and the planar depth there; 0 if it does not end.
vec2 end_of_slope(vec2 way, float sense, float level) {
    for (int i = 1; i <= MOST_STRIDES; i++) {
        float next = level_at(way * stride * float(i), level);
        if (sense * (next - level) < LEVEL * steep * stride) return vec2(stride * float(i), next);
        level = next;
    }
    return vec2(0.0);
}

// Up to 1 if this pixel's colour is more like that at `far` than that at `near`.
float color_vote(vec2 near, vec2 far) {
    const float FAINT = 0.2;  // colours that differ by less than this have little say
    vec3 own = lookup(guide, gl_FragCoord.xy).rgb;
    float to_near = distance(own, lookup(guide, gl_FragCoord.xy + near).rgb);
    float to_far = distance(own, lookup(guide, gl_FragCoord.xy + far).rgb);
    return (to_near - to_far) / (to_near + to_far + FAINT);
}

void main() {
    result = npr_nearest(surface_texture, ivec2(gl_FragCoord.xy));
    if (result.w == 0.0) discard;
    float own = planar_depth(result.x);
    vec2 arm = vec2(stride, 0.0);
    vec2 gradient = vec2(level_at(arm.xy, own) - level_at(-arm.xy, own),
                         level_at(arm.yx, own) - level_at(-arm.yx, own)) / (2.0 * stride);
    if (length(gradient) <= steep) return;
    vec2 away = normalize(gradient);
    vec2 near = end_of_slope(-away, -1.0, own), far = end_of_slope(away, 1.0, own);
    if (near.x == 0.0 || far.x == 0.0 || far.y <= near.y) return;
    float farness = (own - near.y) / (far.y - near.y);
#if GUIDED
    farness += COLOR_VOTE * color_vote(-away * near.x, away * far.x);
#endif
    result.x = depth_from_planar(farness > 0.5 ? far.y : near.y);
}
