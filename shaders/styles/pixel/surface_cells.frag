// Each cell takes the surface and swatch that most of it shows, never a blend, and is lit once.
#include "lib/objects.glsl"
#include "lib/shading.glsl"
#include "styles/pixel/cell.glsl"

uniform sampler2D swatches;
uniform float scatter, occlusion;

layout(location = 0) out vec4 surface;  // as in lib/surface.glsl
layout(location = 1) out vec4 look;     // diffuse, specular, swatch in bytes, 1

// The surface and the swatch at each sample of this cell.
vec4 seen[SIDE * SIDE];
int colors[SIDE * SIDE];

int swatch_for(vec3 color) {
    const vec3 CHANNEL_WEIGHTS = vec3(0.8, 1.0, 0.7);  // The eye is keenest in green.
    int best = 0;
    float least = 1e9;
    for (int i = 0; i < textureSize(swatches, 0).x; i++) {
        vec3 miss = (texelFetch(swatches, ivec2(i, 0), 0).rgb - color) * CHANNEL_WEIGHTS;
        if (dot(miss, miss) < least) {
            least = dot(miss, miss);
            best = i;
        }
    }
    return best;
}

bool joined(vec4 a, vec4 b) {
    const float DEEPEST_STEP = 3.0;  // in cell widths
    return a.w == b.w && abs(a.x - b.x) < DEEPEST_STEP * float(cell) * pixel_width(a.x);
}

// The votes for sample `i`, from those on the same surface. Like ones count most.
float support_for(int i, Edge edge) {
    const float OTHER_SWATCH_VOTE = 0.3, TURNED_VOTE = 0.5, MARK_SPAN = 0.6, MARK_BONUS = 1.7;
    // Ties go to the sample nearest a point just off the middle.
    const float TIE_BREAK = 0.002;
    const vec2 FAVOURED_POINT = vec2(1.4, 1.45);
    float support = 0.0;
    for (int k = 0; k < SIDE * SIDE; k++) {
        vec2 turn = seen[i].yz - seen[k].yz;
        float vote = colors[i] == colors[k] ? 1.0 : OTHER_SWATCH_VOTE;
        if (joined(seen[i], seen[k])) support += vote * max(1.0 - dot(turn, turn), TURNED_VOTE);
    }
    // Marks such as eyes are dark and small, and would be outvoted.
    if (edge.span > MARK_SPAN && on_dark_side(edge, i)) support *= MARK_BONUS;
    return support * (1.0 - TIE_BREAK * length(vec2(i % SIDE, i / SIDE) - FAVOURED_POINT));
}

int winning_sample() {
    Edge edge = edge_in_cell();
    int winner = 0;
    float most = -1.0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        float support = support_for(i, edge);
        if (seen[i].w > 0.0 && support > most) {
            most = support;
            winner = i;
        }
    }
    return winner;
}

// The mean of the samples on the winner's face, and the share of light that reaches them.
vec4 mean_surface(int winner, out float lit) {
    const float SQUARED_CREASE_TURN = 0.09;  // of the packed normal
    vec4 sum = vec4(0.0);
    lit = 0.0;
    for (int k = 0; k < SIDE * SIDE; k++) {
        vec2 turn = seen[winner].yz - seen[k].yz;
        bool same_face = joined(seen[winner], seen[k]) && dot(turn, turn) < SQUARED_CREASE_TURN;
        sum += vec4(seen[k].xyz, 1.0) * float(same_face);
        float blocked = shadow_at(sample_pixel(k)) * (1.0 - npr_emissive(sample_pixel(k)));
        lit += (1.0 - blocked) * float(same_face);
    }
    lit = MANY_LIGHTS == 1 ? lit / sum.w : step(0.5, lit / sum.w);
    return vec4(sum.xyz / sum.w, seen[winner].w);
}

void main() {
    const float LEAST_FILLED = 7.0;  // just under half of the samples
    float covered = 0.0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        seen[i] = npr_nearest(surface_texture, sample_pixel(i));
        covered += float(seen[i].w > 0.0);
    }
    for (int i = 0; i < SIDE * SIDE; i++) {
        colors[i] = PLAIN == 1 ? 0 : swatch_for(albedo_at(sample_pixel(i)));
    }
    int winner = winning_sample();
    float lit;
    surface = mean_surface(winner, lit);
    Material material = material_of(surface.w);
    vec3 position = view_position(gl_FragCoord.xy * float(cell), surface.x);
    vec3 normal = unpack_normal(surface.yz);
    Shading light = shade(sample_pixel(winner), position, normal, material.shininess);
    vec2 terms = vec2(sqrt(scatter) * luminance(light.diffuse),
                      occlusion * material.specular * luminance(light.specular));
    look = vec4(terms * lit, float(colors[winner]) / 255.0, 1.0);
    if (covered < LEAST_FILLED) discard;  // Any sooner, softpipe would get the loops above wrong.
}
