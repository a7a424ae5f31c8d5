// Kyprianidis, Kang and Doellner, "Image and Video Abstraction by Anisotropic Kuwahara Filtering":
// the means of eight sectors of an ellipse along the flow, weighted toward the most even ones.
#include "lib/common.glsl"
#include "lib/flow.glsl"

uniform sampler2D image, flow;
uniform float radius;
out vec4 result;

// Maps the unit disc to an ellipse, which is longer the more anisotropic the image is here.
mat2 kernel_ellipse() {
    vec2 to_flow = vec2(textureSize(flow, 0)) / vec2(textureSize(image, 0));
    vec3 structure = lookup(flow, gl_FragCoord.xy * to_flow).xyz;
    float stretch = 2.0 * largest_eigenvalue(structure) / (structure.x + structure.y + 1e-4);
    vec2 along = along_flow(structure);
    return mat2(along * max(stretch, 1.0), npr_quarter_turn(along) / max(stretch, 1.0)) * radius;
}

// Points that are spread evenly over one eighth of the unit disc.
vec2 point_in_sector(int sector, int i) {
    const float SECTOR_WIDTH = 1.3;  // Above 1, neighbouring sectors overlap.
    const float GOLDEN_RATIO = 0.618;
    float aside = SECTOR_WIDTH * (fract(0.5 + GOLDEN_RATIO * float(i)) - 0.5);
    float angle = (float(sector) + aside) * 0.25 * PI;
    return sqrt((float(i) + 0.5) / float(SECTOR_SAMPLES)) * vec2(cos(angle), sin(angle));
}

float sector_weight(vec4 variance) {
    const float VARIANCE_PENALTY = 1500.0;
    return 1.0 / square(square(1.0 + VARIANCE_PENALTY * dot(abs(variance), vec4(1.0))));
}

void main() {
    mat2 ellipse = kernel_ellipse();
    vec4 centre = fetch(image, ivec2(gl_FragCoord.xy)), total = vec4(0.0);
    float weights = 0.0;
#pragma unroll 8
    for (int sector = 0; sector < 8; sector++) {
        vec4 sum = centre, squares = centre * centre;
#pragma unroll 4
        for (int i = 0; i < SECTOR_SAMPLES; i++) {
            vec2 at = gl_FragCoord.xy + ellipse * point_in_sector(sector, i);
            vec4 tap = fetch(image, ivec2(floor(at)));
            sum += tap;
            squares += tap * tap;
        }
        vec4 mean = sum / float(SECTOR_SAMPLES + 1);
        float weight = sector_weight(squares / float(SECTOR_SAMPLES + 1) - mean * mean);
        total += mean * weight;
        weights += weight;
    }
    result = total / weights;
}
