// Interpolates values of vertices without drawing the mesh again. The C rasteriser gives each
// pixel's three vertices, and then 1 + two weights of twelve bits, negated for a back face.
uniform sampler2D triangles;

const uint VERTICES_IN_A_ROW = 1024u;

// `values` has a texel for each vertex. Discards where there is no triangle.
vec4 interpolated(sampler2D values, out bool front) {
    vec4 texel = texelFetch(triangles, ivec2(gl_FragCoord.xy), 0);
    if (texel.w == 0.0) discard;
    front = texel.w > 0.0;
    uint code = uint(abs(texel.w)) - 1u;
    vec2 weights = vec2(code >> 12u, code & 4095u) / 4095.0;
    vec4 corners[3];
#pragma unroll 3
    for (int i = 0; i < 3; i++) {
        uint vertex = uint(texel[i]);
        corners[i] = texelFetch(values, ivec2(vertex % VERTICES_IN_A_ROW, vertex / VERTICES_IN_A_ROW), 0);
    }
    return corners[0] + weights.x * (corners[1] - corners[0]) + weights.y * (corners[2] - corners[0]);
}
