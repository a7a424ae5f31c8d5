// For a fast frame: smooths each line along its own course. That evens out its stairs, and the
// beads between two close lines.
#include "effects/inking/course.glsl"
#include "effects/inking/line_texel.glsl"

uniform sampler2D lines, courses;  // both from spread_cracks.frag
out vec4 result;

Course course_at(vec2 offset) {
    return unpack_course(textureLod(courses, (gl_FragCoord.xy + offset) / page_size, 0.0));
}

void main() {
    const vec2 REACHES = vec2(1.6, 4.2), WEIGHTS = vec2(1.1, 0.8);  // beside the pixel's own 1
    const vec2 ASKEW_TO_ALIGNED = vec2(0.25, 0.65);
    const float CRISPNESS = 0.85;  // It makes up for the blur of filtered taps,
    const vec2 HAIR_TO_SOLID = vec2(0.8, 1.3);  // but would take ink from a line this thin.
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Course own = unpack_course(texelFetch(courses, pixel, 0));
    if (own.near == 0.0) discard;
    float sureness = length(own.doubled);
    vec2 doubled = own.doubled / (sureness + 1e-6);
    vec2 along = sqrt(max(0.5 + 0.5 * vec2(doubled.x, -doubled.x), 0.0));
    along.y *= doubled.y < 0.0 ? -1.0 : 1.0;
    float sum = own.cover, total = 1.0;
#pragma unroll 2
    for (int i = 0; i < 2; i++) {
        Course ahead = course_at(REACHES[i] * along), behind = course_at(-REACHES[i] * along);
        float aligned = sureness * min(dot(ahead.doubled, doubled), dot(behind.doubled, doubled));
        float weight = WEIGHTS[i] * ramp(ASKEW_TO_ALIGNED.x, ASKEW_TO_ALIGNED.y, aligned);
        sum += weight * (ahead.cover + behind.cover);
        total += 2.0 * weight;
    }
    float cover = sum / total;
    vec4 line = texelFetch(lines, pixel, 0);
    float solid = ramp(HAIR_TO_SOLID.x, HAIR_TO_SOLID.y, line.a * line_reach / COURSE_STEPS);
    cover = mix(cover, smoothstep(0.0, 1.0, cover), CRISPNESS * solid * (1.0 - 1.0 / total));
    result = where_covered(vec4(ANTIALIAS == 1 ? cover : own.cover, line.gba));
}
