// The kernels of the gradient operators.

// What a neighbour adds to the gradient; a step of 1 gives a length of 1.
vec2 operator_weights(ivec2 at) {
    const int ROBERTS_KERNEL = 0, SOBEL_KERNEL = 1;  // values of OPERATOR; the other is Scharr's
    if (OPERATOR == ROBERTS_KERNEL) return at.x < 0 || at.y < 0 ? vec2(0.0) : vec2(at) - 0.5;
    // The weights of the middle row and of the rows beside it.
    vec2 side = OPERATOR == SOBEL_KERNEL ? vec2(2.0, 1.0) / 4.0 : vec2(10.0, 3.0) / 16.0;
    return vec2(at) * vec2(side[abs(at.y)], side[abs(at.x)]);
}
