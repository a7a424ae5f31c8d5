// One axis of a blur that does not cross edges, even to a like colour beyond them, as teeth beyond
// lips are. After Gastal and Oliveira, "Domain Transform for Edge-Aware Image and Video
// Processing".
#include "lib/common.glsl"

uniform sampler2D source;
uniform ivec2 axis;  // with the length of a step
uniform vec2 reach;  // the change of brightness, and of hue, that stops it
out vec4 result;

// The eye judges both against the brightness, so a dark face's features count as a pale one's do.
vec3 as_seen(vec3 color) {
    const float DARK_DAMPING = 0.12;
    float grey = luminance(color) + DARK_DAMPING;
    return vec3(2.0 * sqrt(grey) / reach.x,
                (color.rb + DARK_DAMPING - grey) * inversesqrt(grey) / reach.y);
}

void main() {
    const int TAPS = 4;
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 centre = fetch(source, pixel), sum = vec4(centre.rgb, 1.0);
#pragma unroll 2
    for (int side = -1; side <= 1; side += 2) {
        vec3 last = as_seen(centre.rgb);
        float weight = 1.0;
#pragma unroll 4
        for (int i = 1; i <= TAPS; i++) {
            vec4 tap = fetch(source, pixel + side * i * axis);
            vec3 seen = as_seen(tap.rgb), change = seen - last;
            weight *= 0.9 * tap.a * square(saturate(1.0 - dot(change, change)));
            sum += vec4(tap.rgb, 1.0) * weight;
            last = seen;
        }
    }
    result = vec4(sum.rgb / sum.a, centre.a);
}
