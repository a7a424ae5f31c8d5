// The contour's ink. Where the brush runs dry, its bristles part and leave streaks along it.
#include "lib/line_search.glsl"
#include "lib/paper.glsl"

uniform sampler2D cover;
uniform float dryness;
out vec4 result;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 line = fetch(cover, pixel).rgb;
    if (line.r == 0.0) discard;
    ivec2 at = pixel + ivec2(line.gb * 255.0 + 0.5) - 128;
    vec4 edgel = edgel_from(pixel, at);
    Surface front = front_surface(at);
    vec2 along = unpack_direction(edgel.w), across = vec2(-along.y, along.x);
    float side = dot(edgel.xy, across) * sign(dot(across, vec2(front.normal.x, -front.normal.y) + 1e-3));
    vec3 place = mark_position(vec2(at) + 0.5, front.depth);
    vec2 load = two_octave_noise(3.3 * place + 7.0);
    float bristle = noise(9.0 * place + vec3(0.7, 0.55, 0.4) * side / unit).x;
    float dry = 1.4 * dryness * smoothstep(0.25, 0.65, load.x) * (0.55 + 0.45 * ramp(0.8, 2.0, edgel.z / unit));
    float held = bristle + 0.3 * paper_at(gl_FragCoord.xy).tooth - 0.25 * square(side / max(edgel.z, unit));
    float ink = line.r * ramp(dry - 0.34, dry - 0.12, held) * mix(0.8, 1.0, smoothstep(0.25, 0.55, load.y));
    result = vec4(ink, front.depth > 0.0 ? saturate(front.depth + local_to_view[3].z) : 0.0, 0.0, 0.0);
}
