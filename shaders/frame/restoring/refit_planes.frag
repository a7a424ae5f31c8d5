// Fits each pixel's plane again, by least squares, to neighbours that are `stride` away and lie
// near it. The fit is kept only if they are about as flat as the depth's errors allow, so a wall is
// smoothed from far round and a small form keeps its shape. A plane is (planar depth, slopes, id).
#include "lib/common.glsl"

uniform sampler2D planes, tolerances;
uniform int stride;
uniform float leniency;  // times the tolerance
out vec4 result;

// In tolerances: how far off the plane a neighbour counts fully and not at all, and the root mean
// square of the remaining errors at which the fit does.
const vec2 INLIER = vec2(1.5, 2.5), FLAT = vec2(0.33, 0.5);
const float INERTIA = 0.02;  // keeps the slopes where the neighbours do not settle them

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = fetch(planes, pixel);
    if (own.w == 0.0) discard;
    float tolerance = leniency * fetch(tolerances, pixel).r;
    mat3 normal_matrix = mat3(0.0, 0.0, 0.0, 0.0, INERTIA, 0.0, 0.0, 0.0, INERTIA);
    vec3 moments = vec3(0.0);
    float squares = 0.0;
    for (int y = -RADIUS; y <= RADIUS; y++) {
#pragma unroll 5
        for (int x = -RADIUS; x <= RADIUS; x++) {
            ivec2 at = clamp(pixel + ivec2(x, y) * stride, ivec2(0), textureSize(planes, 0) - 1);
            vec4 tap = texelFetch(planes, at, 0);
            float error = (tap.x - own.x - dot(own.yz, vec2(at - pixel))) / tolerance;
            float weight = exp(-float(x * x + y * y) / float(2 * RADIUS * RADIUS));
            weight *= tap.w == own.w ? ramp(INLIER.y, INLIER.x, abs(error)) : 0.0;
            error = weight > 0.0 ? error : 0.0;
            vec3 term = vec3(1.0, vec2(at - pixel) / float(stride));
            normal_matrix += outerProduct(term * weight, term);
            moments += term * (weight * error);
            squares += weight * error * error;
        }
    }
    vec3 change = inverse(normal_matrix) * moments;
    float remaining = sqrt(max(squares - dot(change, moments), 0.0) / normal_matrix[0][0]);
    change *= tolerance * ramp(FLAT.y, FLAT.x, remaining);
    result = own + vec4(change.x, change.yz / float(stride), 0.0);
}
