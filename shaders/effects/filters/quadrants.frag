// Kuwahara's own filter: the mean of whichever of four squares varies least.
#include "lib/common.glsl"

uniform sampler2D image;
uniform int radius;
out vec4 result;

void main() {
    vec4 centre = fetch(image, ivec2(gl_FragCoord.xy));
    float least = 1e9, count = square(float(radius + 1));
    for (int quadrant = 0; quadrant < 4; quadrant++) {
        vec3 sum = vec3(0.0), squares = vec3(0.0);
        ivec2 signs = 2 * ivec2(quadrant % 2, quadrant / 2) - 1;
        for (int i = 0; i < int(count); i++) {
            ivec2 offset = ivec2(i % (radius + 1), i / (radius + 1)) * signs;
            vec3 tap = fetch(image, ivec2(gl_FragCoord.xy) + offset).rgb - centre.rgb;
            sum += tap;
            squares += tap * tap;
        }
        float variance = dot(squares - sum * sum / count, vec3(1.0));
        if (variance < least) result = centre + vec4(sum / count, 0.0);
        least = min(least, variance);
    }
}
