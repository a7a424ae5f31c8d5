// Cover widened by `radius`, still antialiased.
#include "lib/common.glsl"

uniform sampler2D cover;
uniform float radius;
out vec4 result;

void main() {
    const float MOST_GAIN = 8.0;  // Faint cover grows into faint cover, and none into none.
    int reach = int(radius + 1.0);
    float most = 0.0;
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            float seen = fetch(cover, ivec2(gl_FragCoord.xy) + ivec2(x, y)).a;
            most = max(most, min(radius + seen - length(vec2(x, y)), MOST_GAIN * seen));
        }
    }
    result = vec4(most);
}
