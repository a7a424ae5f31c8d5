// The way that a fast frame's line runs, in a form that the driver can filter.
const float COURSE_STEPS = 127.0 / 255.0;

struct Course {
    float cover;
    vec2 doubled;  // the cosine and sine of twice its angle, times `near`
    float near;    // 1 on a line or next to it
};

// A texel of zeros is no line.
vec4 pack_course(Course own) {
    return vec4(own.cover, (own.doubled + own.near) * COURSE_STEPS, own.near);
}

Course unpack_course(vec4 texel) {
    return Course(texel.r, texel.gb / COURSE_STEPS - texel.a, texel.a);
}
