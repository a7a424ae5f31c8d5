// The paper's lighting model, as a flat grey picture: (value, hatch angle, 0, cover).
#include "styles/comic/steering.glsl"
#include "lib/bend.glsl"
#include "lib/broad_normal.glsl"
#include "lib/crowding.glsl"
#include "lib/objects.glsl"
#include "lib/shading.glsl"

uniform sampler2D bend;
uniform vec2 bands;      // near, far
uniform float ambient, highlight, blacks, material_tone;
out vec4 result;

const float DIFFUSE_WEIGHT = 0.45;  // with the default ambient level, full light is paper white
const float FULL_LIGHT = 0.66;      // n.l from which the top band would hold with endless bands

// A subject (p near 1) is light where its surroundings are dark, and dark where they are light.
float ambient_term(float p) { return p + ambient - 2.0 * p * ambient; }

float diffuse_term(float diffuse, float depth) {
    float level = saturate(diffuse / FULL_LIGHT);
#if BANDED
    float behind_centre = saturate(depth + local_to_view[3].z);
    float count = floor(mix(bands.x, bands.y, behind_centre) + 0.5);
    level = min(floor(level * count), count - 1.0) / (count - 1.0);
#endif
    return DIFFUSE_WEIGHT * level;
}

// Pale colours stay paper white, and the rest take one of a few tones.
float own_tone(vec3 albedo) {
    float grey = sqrt(luminance(albedo * albedo));
#if BANDED
    grey = grey > 0.66 ? 1.0 : grey > 0.46 ? 0.82 : grey > 0.28 ? 0.62 : grey > 0.14 ? 0.3 : 0.0;
#endif
    return mix(1.0, grey, material_tone);
}

// How the surface curves: the sum of its two curvatures, positive if hollow, and their size.
vec2 curvature() {
#if SMOOTHED
    vec3 turn = unpack_bend(lookup(bend, gl_FragCoord.xy / float(form_cell)));
    return vec2(turn.x + turn.y, length(turn));
#else
    return vec2(0.0);
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Surface here = surface_at(pixel);
    if (here.id == 0.0) discard;
    result = vec4(own_tone(mean_albedo(pixel)), MAIN_HATCH, 0.0, 1.0);
#if LIGHTING
    Material material = material_of(here.id);
    vec3 normal = broad_normal(here);
    vec2 curved = curvature();
    float hollow = ramp(0.01, 0.08, curved.x);
    Shading light = shade(pixel, view_position(gl_FragCoord.xy, here.depth), normal, material.shininess);
    float lit = BANDED == 1 && MANY_LIGHTS == 0 ? step(0.5, light.lit) : light.lit;
    float diffuse = luminance(light.diffuse) * lit * (1.0 - 0.5 * hollow);
    float gleam = highlight * material.specular * luminance(light.specular) * lit;
    float value = result.r * min(ambient_term(material.subject) + diffuse_term(diffuse, here.depth), 1.0);
    // Solid black goes where the surface turns furthest from the light, and sooner if it is dark
    // or hollow.
    bool deep = diffuse < 0.1 && light.facing < blacks * (2.55 - result.r + hollow) - 1.0;
    if (deep && blacks > 0.0) value = 0.0;
    // Where there is no room for a screen between the lines, it is black or white.
    float crowded = crowding();
    if (BANDED == 1 && crowded > 0.5) value = value > 0.7 ? 1.0 : result.r < 0.7 && value < 0.5 ? 0.0 : value;
    value += BANDED == 1 ? step(0.7, gleam) : gleam;
    // On small or round forms, several hatch angles would make a patchwork.
    result.rg = vec2(saturate(value), crowded > 0.1 || curved.y > 0.008 ? MAIN_HATCH : hatch_for(normal));
#endif
}
