// A user's ramp, whose entries are flat bands from dark at 0 to lit at 1. Include after cel.glsl.
vec3 ramp_color(sampler2D table, float level, float row, float softness) {
    vec2 size = vec2(textureSize(table, 0));
    float band = soft_floor(saturate(level) * size.x, softness * size.x);
    return lookup(table, vec2(band, row * (size.y - 1.0)) + 0.5).rgb;
}
