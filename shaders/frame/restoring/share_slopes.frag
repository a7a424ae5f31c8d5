// Averages the slopes of planes that face about the same way and pass near each other. A few rounds
// leave one normal to a wall, though its measured depth still ripples.
#include "lib/planes.glsl"

uniform sampler2D planes, tolerances;
uniform int stride;
out vec4 result;

// The cosines between normals at which a neighbour counts fully, and not at all.
const vec2 PARALLEL = vec2(0.96, 0.88);
const float NEAR = 4.0;     // how far apart two planes may pass, in tolerances
const float TILT = 0.3;     // and this much more for each pixel's width away
const int WINDOW_SIDE = 5;  // in taps

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(planes, pixel);
    if (own.w == 0.0) discard;
    float depth = depth_from_planar(own.x), near = NEAR * fetch(tolerances, pixel).r;
    float tilt = TILT * pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : abs(own.x));
    vec3 normal = plane_normal(depth, own.yz), sum = vec3(0.0);
    for (int i = 0; i < WINDOW_SIDE * WINDOW_SIDE; i++) {
        ivec2 offset = (ivec2(i % WINDOW_SIDE, i / WINDOW_SIDE) - WINDOW_SIDE / 2) * stride;
        vec4 tap = fetch(planes, pixel + offset);
        float apart = abs(tap.x - own.x - dot(0.5 * (own.yz + tap.yz), vec2(offset)));
        float weight = ramp(PARALLEL.y, PARALLEL.x, dot(normal, plane_normal(depth, tap.yz)));
        bool joined = tap.w == own.w && apart < near + tilt * length(vec2(offset));
        sum += joined ? vec3(tap.yz, 1.0) * weight : vec3(0.0);
    }
    result = vec4(own.x, sum.z > 0.0 ? sum.xy / sum.z : own.yz, own.w);
}
