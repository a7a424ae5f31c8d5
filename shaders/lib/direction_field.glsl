// Builds the field of directions across hatching strokes. Directions are averaged as tensors, in
// which opposite vectors agree.

// The direction across strokes, where a surface suggests none. It is in no plane of symmetry.
const vec3 USUAL_DIRECTION = vec3(-0.55, 0.8, 0.24);

// The main eigenvector of a symmetric tensor, as bytes. Squaring the tensor again and again turns
// each of its columns toward that vector, and the longest column is the most accurate.
vec4 pack_stroke_direction(mat3 tensor) {
    const int SQUARINGS = 3;
    for (int i = 0; i < SQUARINGS; i++) {
        tensor = tensor * tensor;
        tensor /= tensor[0][0] + tensor[1][1] + tensor[2][2] + 1e-20;
    }
    vec3 longest = tensor[0][0] > max(tensor[1][1], tensor[2][2]) ? tensor[0]
                 : tensor[1][1] > tensor[2][2]                    ? tensor[1]
                                                                  : tensor[2];
    return vec4(0.5 + 0.5 * normalize(longest + 1e-9), 1.0);
}

// Strokes wrap round a form: across them is the direction in which it bends least.
mat3 direction_tensor(vec3 straightest, float certainty, vec3 normal) {
    vec3 usual = normalize(USUAL_DIRECTION - normal * dot(normal, USUAL_DIRECTION) + 1e-4);
    return outerProduct(straightest, straightest) * certainty + outerProduct(usual, usual);
}
