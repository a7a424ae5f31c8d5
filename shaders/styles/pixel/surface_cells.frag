// Each cell takes the surface and swatch that most of it shows, never a blend, and is lit once.
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "styles/pixel/cell.glsl"

uniform sampler2D swatches;
uniform float scatter, occlusion;

layout(location = 0) out vec4 surface;  // as in lib/surface.glsl
layout(location = 1) out vec4 look;     // diffuse, specular, swatch in bytes, 1

int swatch_for(vec3 color) {
    int best = 0;
    float least = 1e9;
    for (int i = 0; i < textureSize(swatches, 0).x; i++) {
        vec3 miss = (texelFetch(swatches, ivec2(i, 0), 0).rgb - color) * vec3(0.8, 1.0, 0.7);
        if (dot(miss, miss) < least) {
            least = dot(miss, miss);
            best = i;
        }
    }
    return best;
}

bool joined(vec4 a, vec4 b) { return a.w == b.w && abs(a.x - b.x) < 3.0 * float(cell) * pixel_width(a.x); }

void main() {
    vec4 seen[SIDE * SIDE];
    float covered = 0.0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        seen[i] = fetch(surface_texture, sample_pixel(i));
        covered += float(seen[i].w > 0.0);
    }
    if (covered < 7.0) discard;
    int colors[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) colors[i] = PLAIN == 1 ? 0 : swatch_for(albedo_at(sample_pixel(i)));
    Edge edge = edge_in_cell();
    int winner = 0;
    float most = -1.0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        float support = 0.0;
        for (int k = 0; k < SIDE * SIDE; k++) {
            vec2 turn = seen[i].yz - seen[k].yz;
            if (joined(seen[i], seen[k])) support += (colors[i] == colors[k] ? 1.0 : 0.3) * max(1.0 - dot(turn, turn), 0.5);
        }
        // Marks such as eyes are dark and small, and would be outvoted.
        if (edge.span > 0.6 && on_dark_side(edge, i)) support *= 1.7;
        support *= 1.0 - 0.002 * length(vec2(i % SIDE, i / SIDE) - vec2(1.4, 1.45));
        if (seen[i].w > 0.0 && support > most) {
            most = support;
            winner = i;
        }
    }
    vec4 sum = vec4(0.0);
    float lit = 0.0;
    for (int k = 0; k < SIDE * SIDE; k++) {
        vec2 turn = seen[winner].yz - seen[k].yz;
        float weight = float(joined(seen[winner], seen[k]) && dot(turn, turn) < 0.09);
        sum += vec4(seen[k].xyz, 1.0) * weight;
        lit += (1.0 - shadow_at(sample_pixel(k))) * weight;
    }
    surface = vec4(sum.xyz / sum.w, seen[winner].w);
    lit = MANY_LIGHTS == 1 ? lit / sum.w : step(0.5, lit / sum.w);
    Material material = material_of(surface.w);
    vec3 position = view_position(gl_FragCoord.xy * float(cell), surface.x);
    Shading light = shade(sample_pixel(winner), position, unpack_normal(surface.yz), material.shininess);
    vec2 terms = vec2(sqrt(scatter) * luminance(light.diffuse), occlusion * material.specular * luminance(light.specular));
    look = vec4(terms * lit, float(colors[winner]) / 255.0, 1.0);
}
