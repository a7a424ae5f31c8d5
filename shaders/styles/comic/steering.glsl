// Which of three hatch angles a surface gets, as a number in 0..1 for an 8-bit channel.
const float MAIN_HATCH = 0.0, UPRIGHT_HATCH = 0.5, CROSS_HATCH = 1.0;

float hatch_for(vec3 normal) {
    if (normal.y > 0.62) return CROSS_HATCH;                            // tops and floors
    if (normal.x < -0.5 && abs(normal.y) < 0.35) return UPRIGHT_HATCH;  // walls that face left
    return MAIN_HATCH;
}
