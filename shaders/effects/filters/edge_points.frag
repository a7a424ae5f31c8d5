// Canny's edgels: (grade, x, y, the gradient's angle). The grade is a byte, which is 0 for no edge.
// The place within the pixel comes from a parabola through three samples of the gradient.
#include "lib/common.glsl"

uniform sampler2D gradient;
uniform vec2 thresholds;
out vec4 result;

void main() {
    const float WEAK = 1.0, STRONG = 2.0;
    vec3 here = fetch(gradient, ivec2(gl_FragCoord.xy)).xyz;
    if (here.z <= thresholds.x) discard;
    vec2 way = here.xy / max(abs(here.x), abs(here.y));  // to the border of the eight neighbours
    float behind = lookup(gradient, gl_FragCoord.xy - way).z;
    float ahead = lookup(gradient, gl_FragCoord.xy + way).z;
    // This is non-maximum suppression.
    if (THIN == 1 && (here.z <= behind + 1e-6 || here.z < ahead - 1e-6)) discard;
    float peak = 0.5 * (ahead - behind) / max(2.0 * here.z - ahead - behind, 1e-6);
    vec2 offset = way * clamp(peak, -0.5, 0.5);
    float grade = here.z > thresholds.y ? STRONG : WEAK;
    result = vec4(grade / 255.0, offset + 0.5, atan(here.y, here.x) / (2.0 * PI) + 0.5);
}
