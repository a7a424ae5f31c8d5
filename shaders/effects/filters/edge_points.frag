// Grades each pixel as no edge (0), weak (1) or strong (2), in bytes. Then: where in the pixel the
// edge lies, from a parabola through three samples of the gradient, and the gradient's angle.
#include "lib/common.glsl"

uniform sampler2D gradient;
uniform vec2 thresholds;
out vec4 result;

void main() {
    vec3 here = fetch(gradient, ivec2(gl_FragCoord.xy)).xyz;
    if (here.z <= thresholds.x) discard;
    vec2 way = here.xy / max(abs(here.x), abs(here.y));  // to the border of the eight neighbours
    float behind = lookup(gradient, gl_FragCoord.xy - way).z, ahead = lookup(gradient, gl_FragCoord.xy + way).z;
    if (THIN == 1 && (here.z <= behind + 1e-6 || here.z < ahead - 1e-6)) discard;
    vec2 offset = way * clamp(0.5 * (ahead - behind) / max(2.0 * here.z - ahead - behind, 1e-6), -0.5, 0.5);
    result = vec4((here.z > thresholds.y ? 2.0 : 1.0) / 255.0, offset + 0.5, atan(here.y, here.x) / (2.0 * PI) + 0.5);
}
