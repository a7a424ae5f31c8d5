// The diffuse light from all lights, of which each shadow takes its share.
#include "lib/lights.glsl"
#include "lib/surface.glsl"

out float result;

void main() {
    Surface here = surface_at(ivec2(gl_FragCoord.xy));
    vec3 position = view_position(gl_FragCoord.xy, here.depth);
    result = 0.0;
    for (int i = 0; here.id > 0.0 && i < light_count(); i++) {
        Beam beam = light_beam(i, position);
        result += luminance(beam.radiance) * max(dot(here.normal, beam.toward), 0.0);
    }
}
