// What npr.shader offers a user's shader. This is a public interface: see docs/shaders.md.
#include "lib/cover.glsl"
#include "lib/shading.glsl"

uniform sampler2D plain_texture;
uniform float npr_scene_radius;  // with its floor and sky, in local units

struct Pixel {
    vec3 color, albedo;     // sRGB
    vec3 position, normal;  // in view space, where the scene's radius is 1
    float depth;            // in those units; 0 for nothing
    float light;            // direct light that arrives, after shadows
    float cover;            // how much of the pixel the subject covers
    int id;
};

Pixel pixel_at(vec2 page) {
    ivec2 pixel = clamp(ivec2(floor(page)), ivec2(0), ivec2(page_size) - 1);
    Surface seen;
    float cover = smooth_cover(pixel, seen);
    vec3 position = view_position(vec2(pixel) + 0.5, seen.depth);
    vec3 color = on_page(plain_texture, vec2(pixel) + 0.5).rgb;
#if PHOTO
    vec3 albedo = color;
    float light = luminance(color);
#else
    vec3 albedo = mean_albedo(pixel);
    Shading shading = shade(pixel, position, seen.normal, 1.0);
    float light = seen.id > 0.0 ? luminance(shading.diffuse) * shading.lit : 0.0;
#endif
    float solid = float(seen.id > 0.0);
    float scale = solid / npr_scene_radius;
    return Pixel(color, albedo, position * scale, seen.normal * solid, seen.depth * scale,
                 light, cover, int(seen.id));
}
