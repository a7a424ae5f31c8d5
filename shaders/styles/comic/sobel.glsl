// The Sobel operator over a pixel and its eight neighbours, scaled so that a step of 1 gives 1.
float sobel(vec3 s[9]) {
    vec3 gx = s[2] + 2.0 * s[5] + s[8] - s[0] - 2.0 * s[3] - s[6];
    vec3 gy = s[6] + 2.0 * s[7] + s[8] - s[0] - 2.0 * s[1] - s[2];
    return min(0.25 * sqrt(dot(gx, gx) + dot(gy, gy)), 1.0);
}

ivec2 neighbour(int i) { return ivec2(gl_FragCoord.xy) + ivec2(i % 3 - 1, i / 3 - 1); }
