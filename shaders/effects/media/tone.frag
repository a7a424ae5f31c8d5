// How dark a monochrome drawing is to be, from 0 for bare paper to 1, and the subject's cover.
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/cover.glsl"
#include "lib/shading.glsl"

uniform sampler2D bend, photo;
uniform vec3 levels;
uniform float darkness;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float cover = cover_at(pixel), tone = 0.25;
    if (cover == 0.0) discard;
#if PHOTO
    float grey = luminance(on_page(photo, gl_FragCoord.xy).rgb);
    tone = 0.9 * pow(ramp(mix(levels.y, levels.z, 0.72), levels.x - 1e-3, grey), 1.5);
#else
    Surface here = surface_at(pixel);
#if LIGHTING
    Shading light = shade(pixel, view_position(gl_FragCoord.xy, here.depth), broad_normal(here), 1.0);
    vec3 turn = unpack_bend(lookup(bend, gl_FragCoord.xy / float(form_cell)));
    // The core of the shade is darkest; reflected light lifts what faces further away.
    tone = 0.5 * ramp(0.85, 0.0, luminance(light.diffuse) * light.lit) + 0.16 * ramp(0.55, 0.0, abs(light.facing + 0.3));
    tone += 0.3 * ramp(0.01, 0.1, turn.x + turn.y) * (0.4 + tone);
#endif
    tone = 1.0 - (1.0 - tone) * mix(0.22, 1.0, ramp(0.05, 0.75, luminance(mean_albedo(pixel))));
#endif
    result = vec4(1.0 - pow(1.0 - min(tone, 0.99), darkness), 0.0, 0.0, 1.0) * cover;
}
