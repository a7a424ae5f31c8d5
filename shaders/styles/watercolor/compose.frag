// After Bousseau, Kaplan, Thollot and Sillion, "Interactive Watercolor Rendering with Temporal
// Coherence and Abstraction": every effect changes how much pigment lies at a point.
#include "lib/lines.glsl"
#include "lib/paper.glsl"

uniform sampler2D washes, near, far;  // premultiplied: as painted, a little blurred, and much
uniform sampler2D tones;             // see effects/media/emphasis.frag
uniform float wobble, bleed, edge_darkening, granulation, turbulence, bare_paper, line_strength;
uniform vec3 line_color;
out vec4 result;

vec3 absorbed(vec4 wash) { return wash.a - wash.rgb; }

// Where the paper was still wet, colour creeps out in a feathered bloom.
vec3 bloomed(vec3 pigment, vec2 page, Paper paper) {
    const float BLOOM_DRIFT = 16.0;  // in reference pixels
    const float STAYING_SHARE = 0.55, SPREADING_SHARE = 0.45;
    const float FRINGE_GAIN = 1.2, FRINGE_PIGMENT = 0.05, FEATHERING = 0.04;
    vec3 spread = absorbed(on_page(far, page + bleed * unit * BLOOM_DRIFT * paper.drift));
    float reached = smoothstep(0.0, FRINGE_PIGMENT, luminance(spread) + FEATHERING * paper.tooth);
    return max(STAYING_SHARE * pigment + SPREADING_SHARE * spread, FRINGE_GAIN * spread * reached);
}

float wetness(Paper paper, float broad) {
    const vec2 DRY_TO_WET = vec2(0.5, 0.72);
    const float RAGGEDNESS = 0.25;
    return bleed * smoothstep(DRY_TO_WET.x, DRY_TO_WET.y, broad + RAGGEDNESS * paper.drift.x);
}

// A drying wash draws pigment to its rim. `excess` is the pigment here over that nearby.
float dried_rim(vec3 excess) {
    const float RIM_GAIN = 9.0;
    return saturate(RIM_GAIN * max(excess.r, max(excess.g, excess.b)));
}

// Here and there, a sliver of paper is left between two washes, on the paler one's side.
float sliver(vec3 excess, Paper paper, float fine) {
    const vec2 PAINTED_TO_BARE = vec2(0.035, 0.075), PATCH_RAMP = vec2(0.4, 0.7);
    const float SLIVER_GAIN = 2.0, RAGGEDNESS = 0.03;
    float lack = -min(excess.r, min(excess.g, excess.b));
    float gap = lack * bare_paper * SLIVER_GAIN * smoothstep(PATCH_RAMP.x, PATCH_RAMP.y, fine);
    return smoothstep(PAINTED_TO_BARE.x, PAINTED_TO_BARE.y, gap + RAGGEDNESS * paper.tooth);
}

// Pigment settles unevenly, and a backrun pushes it out of a pale patch into a dark border.
float turbulent_flow(Paper paper, float broad, float fine) {
    const float BROAD_GAIN = 0.9, DETAIL_GAIN = 0.3;
    const float BACKRUN_LEVEL = 0.78, BACKRUN_DETAIL = 0.3, BACKRUN_RAGGEDNESS = 0.2;
    const float BORDER_GAIN = 0.4, BORDER_WIDTH = 0.07, PATCH_LOSS = 0.55, PATCH_SOFTNESS = 0.03;
    float backrun =
        broad + BACKRUN_DETAIL * fine + BACKRUN_RAGGEDNESS * paper.drift.y - BACKRUN_LEVEL;
    return BROAD_GAIN * (broad - 0.5) + DETAIL_GAIN * (fine - 0.5) +
           BORDER_GAIN * ramp(BORDER_WIDTH, 0.0, abs(backrun)) -
           PATCH_LOSS * smoothstep(0.0, PATCH_SOFTNESS, backrun);
}

// The painting of an image stops short of the paper's edge. Lengths are in reference pixels.
float within_margin(vec2 page, Paper paper, float broad, float fine) {
    const float BROAD_MARGIN = 16.0, DETAIL_MARGIN = 9.0, DRIFT_MARGIN = 5.0, SOFTNESS = 1.5;
    vec2 inset = min(page, page_size - page) / unit;
    float margin = BROAD_MARGIN * broad + DETAIL_MARGIN * fine + DRIFT_MARGIN * paper.drift.x;
    float inside = min(inset.x, inset.y) - bare_paper * margin;
    return bare_paper == 0.0 ? 1.0 : smoothstep(0.0, SOFTNESS, inside);
}

// The share of light that the pencil drawing under the washes lets through.
vec3 through_pencil(vec2 page, Paper paper) {
    const float PRESSURE = 0.8;
    float line = line_strength * line_cover(page);
    return 1.0 - line * (PRESSURE + paper.tooth) * (1.0 - line_color_at(page, line_color));
}

void main() {
    const float BROAD_WAVELENGTH = 70.0, DETAIL_WAVELENGTH = 19.0;  // in reference pixels
    const float DETAIL_WARP = 3.0, PAPER_WOBBLE = 3.0, HAND_WOBBLE = 2.5;
    const float EDGE_DARKENING_GAIN = 1.1, GRANULATION_GAIN = 0.6;
    const float LEAST_DENSITY = 0.1, LEAST_TRANSMITTANCE = 0.01;
    vec2 page = gl_FragCoord.xy;
    Paper paper = paper_at(page);
    vec2 broad = noise(page / (BROAD_WAVELENGTH * unit));
    vec2 fine = noise(page.yx / (DETAIL_WAVELENGTH * unit) + DETAIL_WARP * broad);
    // Small things are painted with a steadier hand, on dry paper, and get a dark touch last.
    const float BUSY_CARE = 0.65, ACCENT_DENSITY = 0.7, ACCENT_PIGMENT = 0.12;
    vec4 emphasis = on_page(tones, page);
    float loose = 1.0 - BUSY_CARE * emphasis.b;
    vec2 stray = wobble * loose * unit * (PAPER_WOBBLE * paper.drift + HAND_WOBBLE * (fine - 0.5));
    vec2 moved = page + stray;
    vec4 wash = on_page(washes, moved);
    vec3 pigment = absorbed(wash), excess = pigment - absorbed(on_page(near, moved));

    float wet = wetness(paper, broad.x) * loose * loose, dry = saturate(1.0 - wet);
    pigment = mix(pigment, bloomed(pigment, page, paper), min(wet, 1.0));
    float density = 1.0 + edge_darkening * EDGE_DARKENING_GAIN * dried_rim(excess) * dry -
                    granulation * GRANULATION_GAIN * paper.tooth +
                    turbulence * turbulent_flow(paper, broad.y, fine.y);
    float painted = 1.0 - sliver(excess, paper, fine.x) * dry * loose;
#if PHOTO
    painted *= within_margin(page, paper, broad.x, fine.x);
#endif
    pigment = mix(pigment, vec3(1.0), ACCENT_PIGMENT * emphasis.g);
    density += ACCENT_DENSITY * emphasis.g;
    vec3 transmittance = max(1.0 - pigment, LEAST_TRANSMITTANCE);
    vec3 through = pow(transmittance, vec3(max(density, LEAST_DENSITY) * painted));
    if (LAYER > 0) through = vec3(1.0), wash.a = 0.0;  // The other layer is the pencil alone.
    result = on_paper(paper, through * through_pencil(page, paper), wash.a);
}
