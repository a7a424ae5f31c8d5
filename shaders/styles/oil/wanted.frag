// What the painter wants: the picture in a painter's colours, over a ground that is light and warm
// on the side of the subject's shade, and dark and cool behind its lights.
#include "lib/focus.glsl"
#include "lib/noise.glsl"

uniform sampler2D image;
uniform vec3 levels;
uniform float ground_lift;  // for a dark subject, which needs a light ground
out vec4 result;

vec3 ground_at(vec2 page) {
    const vec3 DARK = vec3(0.12, 0.18, 0.23), MIDDLE = vec3(0.42, 0.42, 0.38);
    const vec3 LIGHT = vec3(0.86, 0.72, 0.52);
    const float CLOUD_SIZE = 130.0, CLOUD_GAIN = 0.45;
    float share = dot(page / page_size, vec2(0.45, 0.6)) + 0.08;
    share += CLOUD_GAIN * (noise(page / (CLOUD_SIZE * npr_page_scale)).x - 0.5);
    // Behind an environment it is a sky.
    const vec3 ZENITH = vec3(0.45, 0.62, 0.82), HORIZON = vec3(0.96, 0.9, 0.78);
    vec3 sky = mix(ZENITH, HORIZON, ramp(0.1, 0.65, share));
    share = mix(share, 0.5 + 0.6 * share, ground_lift);
    vec3 ground = mix(mix(DARK, MIDDLE, ramp(0.0, 0.5, share)), LIGHT, ramp(0.5, 1.0, share));
    return mix(ground, sky, environment());
}

// The whole range of values is used, colours are stronger, lights are warm and darks are not black.
vec3 heightened(vec3 color) {
    const float CHROMA_GAIN = 1.22, STRETCH = 0.6, LEAST_RANGE = 0.35, LIFT = 0.92;
    const vec3 DARKEST = vec3(0.04, 0.03, 0.07), LIGHTEST = vec3(1.0, 0.985, 0.94);
    float grey = luminance(color), value = grey;
#if PHOTO
    value = mix(grey, (grey - levels.x) / max(levels.z - levels.x, LEAST_RANGE),
                STRETCH * ramp(0.1, LEAST_RANGE, levels.z - levels.x));
    value = pow(saturate(value), LIFT);
#endif
    return mix(DARKEST, LIGHTEST, clamp(value + CHROMA_GAIN * (color - grey), 0.0, 1.0));
}

void main() {
    vec4 seen = fetch(image, ivec2(gl_FragCoord.xy));
    result = vec4(heightened(seen.rgb / max(seen.a, 1e-3)), 1.0) * seen.a;
#if GROUND
    vec2 page = gl_FragCoord.xy * page_size / vec2(textureSize(image, 0));
    result += vec4(ground_at(page), 1.0) * (1.0 - seen.a);
#endif
}
