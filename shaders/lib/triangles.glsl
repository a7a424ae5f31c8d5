// Interpolates values of vertices without drawing the mesh again. The C rasteriser gives each
// pixel's three vertices, and then 1 + two weights, negated for a back face.
#include "lib/layout.glsl"

uniform sampler2D triangles;

// `values` has a texel for each vertex. Discards where there is no triangle.
vec4 interpolated(sampler2D values, out bool front) {
    vec4 texel = texelFetch(triangles, ivec2(gl_FragCoord.xy), 0);
    if (texel.w == 0.0) discard;
    front = texel.w > 0.0;
    uint code = uint(abs(texel.w)) - 1u;
    const uint BITS = uint(NPR_WEIGHT_BITS), STEPS = (1u << BITS) - 1u;
    vec2 weights = vec2(code >> BITS, code & STEPS) / float(STEPS);
    const uint ROW_LENGTH = uint(NPR_VERTICES_IN_A_ROW);
    vec4 corners[3];
#pragma unroll 3
    for (int i = 0; i < 3; i++) {
        uint vertex = uint(texel[i]);
        corners[i] = texelFetch(values, ivec2(vertex % ROW_LENGTH, vertex / ROW_LENGTH), 0);
    }
    return corners[0] + weights.x * (corners[1] - corners[0]) +
           weights.y * (corners[2] - corners[0]);
}
