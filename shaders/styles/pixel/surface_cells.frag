// Each cell takes the surface and swatch that most of it shows, never a blend, and is lit once.
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "styles/pixel/cell.glsl"

uniform sampler2D swatches;
uniform float scatter, occlusion, strong_edge;

layout(location = 0) out vec4 surface;  // as in lib/surface.glsl
// Diffuse, specular, swatch in bytes, and 0.5 if it faces away or else 1.
layout(location = 1) out vec4 look;

// The surface and the swatch at each sample of this cell.
vec4 seen[CELL_SAMPLES];
int colors[CELL_SAMPLES];

void find_swatches(vec3 albedos[CELL_SAMPLES]) {
    const vec3 CHANNEL_WEIGHTS = vec3(0.8, 1.0, 0.7);  // The eye is keenest in green.
    float least[CELL_SAMPLES];
#pragma unroll 16
    for (int k = 0; k < CELL_SAMPLES; k++) least[k] = 1e9;
#pragma unroll 0
    for (int i = 0; i < textureSize(swatches, 0).x; i++) {
        vec3 swatch = texelFetch(swatches, ivec2(i, 0), 0).rgb;
#pragma unroll 16
        for (int k = 0; k < CELL_SAMPLES; k++) {
            vec3 miss = (swatch - albedos[k]) * CHANNEL_WEIGHTS;
            colors[k] = dot(miss, miss) < least[k] ? i : colors[k];
            least[k] = min(dot(miss, miss), least[k]);
        }
    }
}

// A fast frame runs no detector, and takes the edge from the greys of its four samples.
Edge edge_among(vec3 albedos[CELL_SAMPLES]) {
    vec4 greys = vec4(luminance(albedos[0]), luminance(albedos[1]), luminance(albedos[2]),
                      luminance(albedos[3]));
    vec2 rise = 0.5 * vec2(dot(greys, vec4(-1, 1, -1, 1)), dot(greys, vec4(-1, -1, 1, 1)));
    return Edge(step(strong_edge, length(rise)), gl_FragCoord.xy * float(cell), rise);
}

bool joined(vec4 a, vec4 b) {
    const float DEEPEST_STEP = 3.0;  // in cell widths
    return a.w == b.w && abs(a.x - b.x) < DEEPEST_STEP * float(cell) * pixel_width(a.x);
}

// The votes for sample `i`, from those on the same surface. Like ones count most.
float support_for(int i, vec4 own, int color, Edge edge) {
    const float OTHER_SWATCH_VOTE = 0.3, TURNED_VOTE = 0.5, MARK_SPAN = 0.6, MARK_BONUS = 1.7;
    // Ties go to the sample nearest a point just off the middle.
    const float TIE_BREAK = 0.002;
    const vec2 FAVOURED_POINT = 0.5 * float(SIDE - 1) - vec2(0.1, 0.05);
    float support = 0.0;
#pragma unroll 16
    for (int k = 0; k < CELL_SAMPLES; k++) {
        vec2 turn = own.yz - seen[k].yz;
        float vote = color == colors[k] ? 1.0 : OTHER_SWATCH_VOTE;
        if (joined(own, seen[k])) support += vote * max(1.0 - dot(turn, turn), TURNED_VOTE);
    }
    // Marks such as eyes are dark and small, and would be outvoted.
    if (edge.span > MARK_SPAN && on_dark_side(edge, i)) support *= MARK_BONUS;
    return support * (1.0 - TIE_BREAK * length(vec2(i % SIDE, i / SIDE) - FAVOURED_POINT));
}

// Its number. Its surface and swatch are given apart, as a software driver is slow to index arrays.
int winning_sample(Edge edge, out vec4 surface, out int color) {
    int winner = color = 0;
    float most = -1.0;
    surface = seen[0];
#pragma unroll 0
    for (int i = 0; i < CELL_SAMPLES; i++) {
        vec4 own = seen[i];
        float support = support_for(i, own, colors[i], edge);
        if (own.w > 0.0 && support > most) {
            most = support;
            winner = i;
            surface = own;
            color = colors[i];
        }
    }
    return winner;
}

// The mean of the samples on the winner's face, and the share of light that reaches them.
vec4 mean_surface(vec4 winner, out float lit) {
    const float SQUARED_CREASE_TURN = 0.09;  // of the packed normal
    vec4 sum = vec4(0.0);
    lit = 0.0;
#pragma unroll 16
    for (int k = 0; k < CELL_SAMPLES; k++) {
        vec2 turn = winner.yz - seen[k].yz;
        bool same_face = joined(winner, seen[k]) && dot(turn, turn) < SQUARED_CREASE_TURN;
        sum += vec4(seen[k].xyz, 1.0) * float(same_face);
        float blocked = shadow_at(sample_pixel(k)) * (1.0 - npr_emissive(sample_pixel(k)));
        lit += (1.0 - blocked) * float(same_face);
    }
    lit /= sum.w;
    return vec4(sum.xyz / sum.w, winner.w);
}

void main() {
    const float LEAST_FILLED = 0.43 * float(CELL_SAMPLES);
    float covered = 0.0;
    vec3 albedos[CELL_SAMPLES];
#pragma unroll 16
    for (int i = 0; i < CELL_SAMPLES; i++) {
        seen[i] = npr_nearest(surface_texture, sample_pixel(i));
        albedos[i] = albedo_at(sample_pixel(i));
        colors[i] = 0;
        covered += float(seen[i].w > 0.0);
    }
    if (PLAIN == 0) find_swatches(albedos);
    vec4 won;
    int color;
    int winner =
        winning_sample(SAMPLED_EDGES == 1 ? edge_among(albedos) : edge_in_cell(), won, color);
    float lit;
    surface = mean_surface(won, lit);
    Material material = material_of(surface.w);
    vec3 position = view_position(gl_FragCoord.xy * float(cell), surface.x);
    vec3 normal = unpack_normal(surface.yz);
    Shading light = shade(sample_pixel(winner), position, normal, material.shininess);
    if (NPR_FAST == 1) lit = light.lit;
    vec2 terms = vec2(sqrt(scatter) * luminance(light.diffuse),
                      occlusion * material.specular * luminance(light.specular));
    look = vec4(terms * (MANY_LIGHTS == 1 ? lit : step(0.5, lit)), float(color) / 255.0,
                light.facing > 0.0 ? 1.0 : 0.5);
    if (covered < LEAST_FILLED) discard;  // Any sooner, softpipe would get the loops above wrong.
}
