// Kyprianidis, Kang and Doellner, "Image and Video Abstraction by Anisotropic Kuwahara Filtering":
// the means of eight sectors of an ellipse along the flow, weighted toward the most even ones.
#include "lib/common.glsl"
#include "lib/flow.glsl"

uniform sampler2D image, flow;
uniform float radius;
out vec4 result;

void main() {
    vec3 structure = textureLod(flow, gl_FragCoord.xy / vec2(textureSize(image, 0)), 0.0).xyz;
    float stretch = 2.0 * largest_eigenvalue(structure) / (structure.x + structure.y + 1e-4);
    vec2 along = along_flow(structure);
    mat2 ellipse = mat2(along * max(stretch, 1.0), vec2(-along.y, along.x) / max(stretch, 1.0)) * radius;
    vec4 centre = fetch(image, ivec2(gl_FragCoord.xy)), total = vec4(0.0);
    float weights = 0.0;
#pragma unroll 8
    for (int sector = 0; sector < 8; sector++) {
        vec4 sum = centre, squares = centre * centre;
#pragma unroll 4
        for (int i = 0; i < SECTOR_SAMPLES; i++) {
            float angle = (float(sector) + 1.3 * (fract(0.5 + 0.618 * float(i)) - 0.5)) * 0.25 * PI;
            vec2 offset = sqrt((float(i) + 0.5) / float(SECTOR_SAMPLES)) * vec2(cos(angle), sin(angle));
            vec4 tap = fetch(image, ivec2(floor(gl_FragCoord.xy + ellipse * offset)));
            sum += tap;
            squares += tap * tap;
        }
        sum /= float(SECTOR_SAMPLES + 1);
        float weight = 1.0 / square(square(1.0 + 1500.0 * dot(abs(squares / float(SECTOR_SAMPLES + 1) - sum * sum), vec4(1.0))));
        total += sum * weight;
        weights += weight;
    }
    result = total / weights;
}
