// The surface at each pixel's centre, as lib/form.glsl packs it.
#include "lib/form.glsl"
#include "lib/surface.glsl"

out vec4 result;

void main() {
    vec4 here = fetch(surface_texture, centre_sample(ivec2(gl_FragCoord.xy)));
    if (here.w == 0.0) discard;
    float centre = max(-local_to_view[3].z, 1e-3);
    float steps = (ORTHOGRAPHIC == 1 ? here.x - centre : log(here.x / centre)) / (2.0 * pixel_pitch * unit);
    result = pack_form(here.yz, (1.0 + mod(floor(steps), 255.0)) / 255.0);
}
