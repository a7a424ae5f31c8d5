// One axis of the search for the point of line_points.frag whose disc best covers each pixel. The
// second axis draws the lines.
#include "effects/inking/line_texel.glsl"

uniform sampler2D points;
uniform int radius;  // in pixels
out vec4 result;

void main() {
    const ivec2 AXIS = IS_LAST == 1 ? ivec2(0, 1) : ivec2(1, 0);
    ivec2 last = textureSize(points, 0) - 1;
    vec3 best = vec3(0.0);
    float best_power = -1e9;
    for (int i = -radius; i <= radius; i++) {
        ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + i * AXIS, ivec2(0), last);
        vec3 point = texelFetch(points, pixel, 0).xyz;
        point.xy += vec2(pixel) - floor(gl_FragCoord.xy);
        float power = square(point.z + 0.5) - dot(point.xy, point.xy);
        if (point.z > 0.0 && power > best_power) best = point, best_power = power;
    }
    result = vec4(best, 0.0);
    if (IS_LAST == 1) result = where_covered(line_texel(best.xy, length(best.xy), best.z));
}
