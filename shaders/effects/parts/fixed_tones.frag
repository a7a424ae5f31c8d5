// The share of ink that a part was given, in red. Alpha is 1 where there is one.
#include "lib/broad_normal.glsl"
#include "lib/parts.glsl"
#include "lib/shading.glsl"

uniform float middle_grey;  // of a photograph
out vec4 result;

bool is_lit(ivec2 pixel, Surface here) {
#if PHOTO
    return luminance(on_page(color_texture, gl_FragCoord.xy).rgb) > middle_grey;
#elif LIGHTING
    const float LEAST_LIGHT = 0.23;  // where a comic's own shade starts
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    Shading light = shade(pixel, position, broad_normal(here), 1.0);
    float lit = MANY_LIGHTS == 0 ? step(0.5, light.lit) : light.lit;
    return luminance(light.diffuse) * lit > LEAST_LIGHT;
#else
    return true;
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    vec2 tones = part_of(here.id).tones;
    float tone = is_lit(pixel, here) ? tones.x : tones.y;
    if (tone < 0.0 || (here.id == 0.0 && COVER_FROM_ALPHA == 0)) discard;
    result = vec4(tone, 0.0, 0.0, 1.0);
}
