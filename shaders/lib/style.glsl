// All that a user's passes may count on. This is a public interface: see docs/shaders.md.
#include "lib/buffers.glsl"
#include "lib/noise.glsl"
#include "lib/objects.glsl"

uniform vec2 npr_page_step;  // pixels of the page to a texel of this pass

// Where this fragment is on the page, also in a pass that is downsampled.
vec2 page_point() { return gl_FragCoord.xy * npr_page_step; }

struct Lighting {
    vec3 diffuse;    // the sum of the lights on a matt surface, in linear light, before shadows
    float facing;    // n.l, from -1 to 1
    float specular;  // Blinn-Phong, with the material's strength and shininess
    float lit;       // the share of the light that shadows let through
};

Lighting lighting_at(vec2 page) {
    ivec2 pixel = clamp(ivec2(floor(page)), ivec2(0), ivec2(page_size) - 1);
#if PHOTO
    float grey = pixel_at(page).light;
    return Lighting(vec3(grey), 2.0 * grey - 1.0, 0.0, 1.0);
#else
    Surface seen;
    smooth_cover(pixel, seen);
    Material material = material_of(seen.id);
    vec3 position = view_position(vec2(pixel) + 0.5, seen.depth);
    Shading light = shade(pixel, position, seen.normal, material.shininess);
    return Lighting(light.diffuse, light.facing, material.specular * luminance(light.specular),
                    light.lit);
#endif
}
