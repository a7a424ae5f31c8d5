// The albedo, with dark materials lightened. See _frame/darks.py.
#include "lib/darks.glsl"
#include "lib/surface.glsl"

uniform sampler2D image;  // `albedo_texture`, or with MEAN its mean in each pixel
out vec4 result;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy), pixel = MEAN == 1 ? at : at / SAMPLES;
    // A sample on the outline may be covered although its pixel's centre is not.
    float id = surface_at(pixel).id;
    if (id == 0.0) id = surface_at(MEAN == 1 ? at + 1 : (at - 1) / SAMPLES).id;
    if (id == 0.0 && MEAN == 1) id = surface_at(at - 1).id;
    result = fetch(image, at);
    float cover = PREMULTIPLIED == 1 || MEAN == 1 ? result.a : 1.0;
    float brightest = max(result.r, max(result.g, result.b)) / max(cover, 1e-3);
    float lift = NPR_DARK_LIFT * ramp(NPR_UNLIFTED, 0.0, brightest);
    result.rgb += lift * darkness(PLAIN == 1 ? 1.0 : id) * cover;
}
