// Where a colour image shows something and the other buffers have nothing, puts a flat, evenly lit
// sky behind the scene. See _frame/buffers/backdrop.py.
#include "lib/plain_light.glsl"
#include "lib/surface.glsl"

uniform sampler2D image, lit_image;
uniform float sky_depth, sky_id;
layout(location = 0) out vec4 surface;
layout(location = 1) out vec4 albedo;
layout(location = 2) out vec4 lit;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 seen = npr_surface_texel(pixel), color = fetch(image, pixel);
    bool is_sky = seen.w == 0.0 && color.a > 0.5;
    vec3 in_full_light = to_srgb(to_linear(color.rgb) * (PLAIN_AMBIENT + PLAIN_DIFFUSE));
    surface = is_sky ? vec4(sky_depth, pack_normal(vec3(0.0, 0.0, 1.0)), sky_id) : seen;
    albedo = is_sky ? color : fetch(albedo_texture, pixel);
    lit = is_sky ? vec4(in_full_light, color.a) : fetch(lit_image, pixel);
}
