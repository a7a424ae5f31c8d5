// A fitted seed stands for a short piece of line, long enough to meet the next.
const float HALF_PIECE = 0.6;

uniform int line_reach;  // in pixels

float distance_to_piece(vec4 seed) {
    vec2 along = vec2(seed.w, sqrt(max(1.0 - seed.w * seed.w, 0.0)));
    return length(seed.xy - along * clamp(dot(seed.xy, along), -HALF_PIECE, HALF_PIECE));
}

// Of the seeds along one axis, the one whose line's edge is nearest.
vec4 nearest_seed(sampler2D seeds, ivec2 pixel, ivec2 axis) {
    vec4 best = vec4(0.0);
    float least = 1e9;
    for (int i = -line_reach; i <= line_reach; i++) {
        ivec2 at = pixel + axis * i, inside = clamp(at, ivec2(0), textureSize(seeds, 0) - 1);
        vec4 seed = texelFetch(seeds, inside, 0);
        seed.xy += vec2(inside - pixel);
        float gap = distance_to_piece(seed) - seed.z;
        if (seed.z > 0.0 && gap < least) {
            least = gap;
            best = seed;
        }
    }
    return best;
}
