// The flat grey picture of an image that is already lit: (value, hatch angle, 0, cover).
#include "styles/comic/steering.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"

uniform sampler2D color_texture;
uniform vec3 levels;  // the image's dark end, middle and light end
uniform vec2 bands;
uniform float blacks, strength;
out vec4 result;

// Manga is mostly paper and solid black, with tone for the darker middle only.
float banded(float grey) {
    float middle = clamp(ramp(levels.x, levels.z, levels.y), 0.3, 0.7);
    float level = pow(ramp(levels.x, levels.z, grey), mix(1.0, log(0.5) / log(middle), 0.6));
    float black = 0.34 * blacks, white = 0.72;
    if (level < black) return 0.0;
    float band = min(floor(ramp(black, white, level) * bands.x), bands.x - 1.0) / (bands.x - 1.0);
    return mix(0.42, 1.0, pow(band, 0.85));
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float grey = luminance(fetch(color_texture, pixel).rgb);
    result = vec4(mix(1.0, BANDED == 1 ? banded(grey) : grey, strength), MAIN_HATCH, 0.0, cover_at(pixel));
    if (SMOOTHED == 1 && depth_noise == 0.0) result.g = hatch_for(broad_normal(surface_at(pixel)));
}
