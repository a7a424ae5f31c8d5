// Where a colour image shows something and the other buffers have nothing, puts a flat, evenly lit
// sky behind the scene. See _frame/buffers/backdrop.py.
#include "lib/surface.glsl"

uniform sampler2D image, light_image;
uniform float sky_depth, sky_id;
layout(location = 0) out vec4 surface;
layout(location = 1) out vec4 albedo;
layout(location = 2) out vec4 diffuse;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 seen = npr_surface_texel(pixel), color = fetch(image, pixel);
    bool is_sky = seen.w == 0.0 && color.a > 0.5;
    surface = is_sky ? vec4(sky_depth, pack_normal(vec3(0.0, 0.0, 1.0)), sky_id) : seen;
    albedo = is_sky ? color : fetch(albedo_texture, pixel);
    diffuse = is_sky ? vec4(1.0) : fetch(light_image, pixel);
}
