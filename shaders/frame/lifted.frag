// The albedo, with dark materials lightened. See _frame/darks.py.
#include "lib/darks.glsl"
#include "lib/surface.glsl"

out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy), pixel = at / SAMPLES;
    // A sample on the outline may be covered although its pixel's centre is not.
    float id = surface_at(pixel).id;
    if (id == 0.0) id = surface_at((at - 1) / SAMPLES).id;
    vec3 color = albedo_sample(at);
    float brightest = max(color.r, max(color.g, color.b));
    float lift = NPR_DARK_LIFT * ramp(NPR_UNLIFTED, 0.0, brightest);
    lift *= float(PLAIN == 1 || is_dark(id));
    result = fetch(albedo_texture, at);
    result.rgb += lift * (PREMULTIPLIED == 1 ? result.a : 1.0);
}
