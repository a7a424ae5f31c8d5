// What a neighbour adds to the gradient; a step of 1 gives a length of 1.
// OPERATOR: 0 Roberts, 1 Sobel, 2 Scharr.
vec2 operator_weights(ivec2 at) {
    if (OPERATOR == 0) return at.x < 0 || at.y < 0 ? vec2(0.0) : vec2(at) - 0.5;
    vec2 side = OPERATOR == 1 ? vec2(2.0, 1.0) / 4.0 : vec2(10.0, 3.0) / 16.0;
    return vec2(at) * vec2(side[abs(at.y)], side[abs(at.x)]);
}
