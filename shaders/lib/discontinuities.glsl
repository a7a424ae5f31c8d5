// Finds where the surface breaks between neighbouring samples, on the four sides of a pixel.
// The including shader says how wide a line each discontinuity gets.
#include "lib/cracks.glsl"
#include "lib/focus.glsl"
#include "lib/objects.glsl"
#include "lib/surface.glsl"

uniform float npr_least_step;  // in pixel widths

struct Discontinuity {
    Surface front, behind;  // `behind` may be nothing
    float step;             // of depth, in pixel widths; 0 where the surface is unbroken
    float bend;             // 1 - cosine between the normals, if that is a crease
};

float line_width_at(Discontinuity gap);  // the including shader's own part

const float OPEN_SPACE = 1e4;  // the step to the background
const float OFF_PAGE = -1.0;   // as a sample's id

float in_pixel_widths(float planar_change, float depth) {
    return abs(planar_change) / pixel_pitch * (ORTHOGRAPHIC == 1 ? 1.0 : depth);
}

// A sensor's colour image has cleaner edges than its depth, which adds only the large steps.
bool is_sensor_edge(Discontinuity gap) { return COVER_FROM_ALPHA == 1 && depth_noise > 0.0; }

float sensor_weight(Discontinuity gap) {
    const float FULL_WEIGHT = 0.65;
    const vec2 LARGE_STEP = vec2(35.0, 60.0);  // in reference pixels: no line, and a full one
    if (gap.behind.id <= 0.0) return 0.0;
    return FULL_WEIGHT * ramp(LARGE_STEP.x, LARGE_STEP.y, gap.step / unit);
}

// A sensor's depth stops short of the picture's border, and no object ends there.
bool in_blind_margin() {
    const float MARGIN = 0.1;  // as a share of the picture's side
    vec2 inset = min(gl_FragCoord.xy, page_size - gl_FragCoord.xy) / page_size;
    return depth_noise > 0.0 && min(inset.x, inset.y) < MARGIN;
}

// Whether a change of planar depth is more than the slope beside it and noise can account for.
bool is_sudden_change(float change, float slope) {
    // Near a smooth silhouette the slope grows by 2.4 times a sample at most.
    const float MOST_SLOPE_GROWTH = 3.0;
    const float NOISE_MARGIN = 2.0;  // the change is between two noisy samples
    return abs(change) > MOST_SLOPE_GROWTH * abs(slope) + NOISE_MARGIN * depth_noise;
}

// The facets of a round form turn edge-on abruptly, but their normals do not.
bool is_grazing_facet(Surface a, Surface b, float change, float slope) {
    // About 10 degrees apart and 20 from edge-on. A fast frame's samples are twice as far apart.
    const float SAME_NORMAL_COSINE = NPR_FAST == 1 ? 0.93 : 0.985;
    const float GRAZING_NORMAL_Z = NPR_FAST == 1 ? 0.55 : 0.35, MOST_SLOPE_GROWTH = 12.0;
    return dot(a.normal, b.normal) > SAME_NORMAL_COSINE && a.normal.z < GRAZING_NORMAL_Z &&
           abs(change) < MOST_SLOPE_GROWTH * abs(slope);
}

// If `c` is on another face, its slope says nothing of the one that `a` and `b` share.
bool is_past_crease(Surface c, Surface a, Surface b) {
    const float PARALLEL_COSINE = 0.99, CREASE_COSINE = 0.9;
    return a.id == b.id && dot(a.normal, b.normal) > PARALLEL_COSINE &&
           dot(a.normal, c.normal) < CREASE_COSINE;
}

// A fast frame cannot drop the short creases of a scan's roughness by their length.
bool is_rough(float id) { return NPR_FAST == 1 && NPR_SCANS == 1 && npr_is_scanned(id); }

// A crease bends far more than the surface `id` does beside it, which a curve does not.
bool is_crease_bend(float bend, float bend_beside, float id) {
    const float LEAST_BEND_RATIO = 6.0, ROUGH_BEND_RATIO = 400.0;
    return bend > (is_rough(id) ? ROUGH_BEND_RATIO : LEAST_BEND_RATIO) * bend_beside;
}

// Whether a change of planar depth is the contour of a rounded ledge, by the slopes on its two
// sides. A facet would not level out again behind. In front, a ledge steepens by a share that
// depends on where the samples fall, so there it is enough that this change is the larger.
bool is_ledge_contour(float change, float in_front, float behind) {
    const float FRONT_EASING = 0.37;
    return is_sudden_change(change, behind) && is_sudden_change(change, FRONT_EASING * in_front);
}

// The discontinuity between `a` and `b`; `c` is the next sample beyond `a`, which gives the slope.
// Planar depth changes evenly across any plane, however slanted, so a floor has no steps.
// `further` is the depth of the next sample beyond `b`, or 0.
Discontinuity discontinuity_between(Surface c, Surface a, Surface b, float further) {
    Discontinuity gap = Discontinuity(a, b, 0.0, 0.0);
    if (a.id == 0.0 || (b.id > 0.0 && b.depth < a.depth)) gap = Discontinuity(b, a, 0.0, 0.0);
    if (gap.behind.id == 0.0) {
        gap.step = gap.front.id > 0.0 ? OPEN_SPACE : 0.0;
        return gap;
    }
    float change = planar_depth(b.depth) - planar_depth(a.depth);
    float slope = planar_depth(a.depth) - planar_depth(c.depth);
    vec2 slopes = vec2(slope, planar_depth(further) - planar_depth(b.depth));
    slopes = a.depth < b.depth ? slopes : slopes.yx;
    bool is_step = is_sudden_change(change, slope) && !is_grazing_facet(a, b, change, slope);
    is_step = is_step || (further > 0.0 && is_ledge_contour(change, slopes.x, slopes.y));
    is_step = is_step && c.id > 0.0 && !is_past_crease(c, a, b);
    // Over a whole pixel, the kink between two facets makes a step of about this many pixel widths.
    // It is never more than their slopes differ by.
    const float KINK = SAMPLES == 1 ? 0.9 : 0.0;
    float kink = further > 0.0 ? in_pixel_widths(slopes.x - slopes.y, gap.front.depth) : KINK;
    float height = in_pixel_widths(change - slope, gap.front.depth) - min(kink, KINK);
    if (is_step) gap.step = max(height, 0.0);
    float bend = 1.0 - dot(a.normal, b.normal);
    if (c.id > 0.0 && is_crease_bend(bend, 1.0 - dot(a.normal, c.normal), a.id)) gap.bend = bend;
    return gap;
}

// A step too shallow for a line has a side that only some samples fall on, which would draw dashes.
// This is 0 on such a step, when crossed along `axis`, and otherwise 1.
float beyond_shallow_step(ivec2 pixel, ivec2 axis) {
    const int ARM = 2;                              // pixels
    const float LEVEL = 0.03, PARALLEL_CHANGE = 1e-4;  // a groove's sides are level with each other
    vec4 before = npr_surface_texel(pixel - ARM * axis);
    vec4 after = npr_surface_texel(pixel + ARM * axis);
    vec2 page = vec2(pixel) + 0.5, arm = vec2(ARM * axis), change = after.yz - before.yz;
    vec3 way = view_position(page + arm, after.x) - view_position(page - arm, before.x);
    float height = abs(dot(way, unpack_normal(before.yz))) / pixel_width(before.x);
    bool is_step = before.w == after.w && dot(change, change) < PARALLEL_CHANGE && height > LEVEL;
    return is_step ? step(npr_least_step, height) : 1.0;
}

// The width of the line between `a` and `b`. `hidden_bend` is that of a crease between them that no
// sample shows, and `whole_bend` that of one which antialiased normals may have spread further.
float crack_width(Surface c, Surface a, Surface b, float further, float crease_share,
                  float hidden_bend, float whole_bend) {
    const float SHARPEST_FACET = 0.6;  // 1 - cosine, so 66 degrees
    bool unseen = b.id == OFF_PAGE || (min(a.id, b.id) == 0.0 && in_blind_margin());
    Discontinuity gap = discontinuity_between(c, a, b, further);
    gap.bend = max(gap.bend * crease_share, hidden_bend);
    bool is_facet = is_faceted(a.id) && max(gap.bend, whole_bend) < SHARPEST_FACET;
    if (NPR_FACETS == 1 && is_facet) gap.bend = 0.0;
    unseen = unseen || (NPR_SKY == 1 && gap.behind.id > 0.0 && is_sky(gap.front.id));
    float share = receding_width(gap.front.depth) * outline_share(gap.front.id);
    return unseen ? 0.0 : line_width_at(gap) * share;
}

// Whether `a` and `b`, on opposite sides of `centre`, plainly lie with it on one smooth surface.
// csrc/raster/shapes.c finds the edge pixels by the same test.
bool is_smooth(vec4 a, vec4 centre, vec4 b) {
    if (a.w != centre.w || b.w != centre.w) return false;
    float curve = planar_depth(a.x) + planar_depth(b.x) - 2.0 * planar_depth(centre.x);
    vec2 kink = a.yz + b.yz - 2.0 * centre.yz;
    return centre.w == 0.0 || (in_pixel_widths(curve, centre.x) < npr_least_step &&
                               dot(kink, kink) < NPR_LEAST_KINK);
}

#if NPR_FAST
// How far `beyond` is from carrying on the surface at `own`.
float unlikeness(vec4 own, vec4 beyond) {
    const float TURN_GAIN = 60.0, OTHER_OBJECT = 1e3;
    float step = in_pixel_widths(planar_depth(own.x) - planar_depth(beyond.x), own.x);
    vec2 turn = own.yz - beyond.yz;
    return own.w == beyond.w ? step + TURN_GAIN * (abs(turn.x) + abs(turn.y)) : OTHER_OBJECT;
}

// How surely two samples are on parallel faces with a step between them. They lie on both sides of
// this pixel's crack, with `skipped` others between each and it.
float ledge_between(vec4 before, vec4 beyond, vec2 axis, float skipped) {
    const float PARALLEL_CHANGE = 1e-4;
    const vec2 LEVEL_TO_APART = vec2(0.9, 1.1);  // in least steps; a lower one is not even sought
    vec2 page = gl_FragCoord.xy, turn = beyond.yz - before.yz;
    vec3 way = view_position(page + (1.0 + skipped) * axis, beyond.x) -
               view_position(page - skipped * axis, before.x);
    float height = abs(dot(way, unpack_normal(before.yz))) / pixel_width(before.x);
    bool is_parallel = dot(turn, turn) < PARALLEL_CHANGE && before.w > 0.0 && depth_noise == 0.0;
    return is_parallel ? ramp(LEVEL_TO_APART.x, LEVEL_TO_APART.y, height / npr_least_step) : 0.0;
}

// How surely the surface goes on at one slope on both sides of a step between the middle two of
// these depths. Beside a groove, it would come back.
float evenness(vec4 depths) {
    const vec2 UNEVEN_TO_EVEN = vec2(0.6, 0.3);  // the slopes' difference, as a share of the step
    vec3 changes = vec3(planar_depth(depths.y), planar_depth(depths.z), planar_depth(depths.w)) -
                   vec3(planar_depth(depths.x), planar_depth(depths.y), planar_depth(depths.z));
    float step = abs(changes.y - 0.5 * (changes.x + changes.z));
    return ramp(UNEVEN_TO_EVEN.x, UNEVEN_TO_EVEN.y, abs(changes.x - changes.z) / (step + 1e-12));
}

// The width of the line on a rounded ridge a few pixels wide, if its middle lies between `own` and
// `next`. One of its ends is then an edge pixel, at most two away.
float bevel_after(ivec2 pixel, ivec2 axis, vec4 before, vec4 own, vec4 next, vec4 beyond) {
    const vec2 ROUND_TO_FLAT = vec2(0.17, 0.09);  // the share of the turn that is at the two ends
    const vec2 SMOOTH_TO_KINKED = NPR_LEAST_KINK * vec2(1.0, 1.3);
    const float STEEPEST = 40.0;  // in pixel widths: any more is a step
    vec4 first = npr_surface_texel(pixel - 3 * axis), last = npr_surface_texel(pixel + 4 * axis);
    vec2 row[8] = vec2[](first.yz, npr_surface_texel(pixel - 2 * axis).yz, before.yz, own.yz,
                         next.yz, beyond.yz, npr_surface_texel(pixel + 3 * axis).yz, last.yz);
    vec2 whole = last.yz - first.yz, middle = 0.5 * (first.yz + last.yz);
    bool is_halfway = dot(own.yz - middle, whole) < 0.0 && dot(next.yz - middle, whole) >= 0.0;
    bool is_convex = dot(whole, vec2(axis.x, -axis.y)) > 0.0;
    float rise = in_pixel_widths(planar_depth(last.x) - planar_depth(first.x), own.x);
    bool is_whole = first.w == own.w && last.w == own.w && rise < STEEPEST && depth_noise == 0.0;
    float at_ends = distance(row[0], row[1]) + distance(row[6], row[7]), sharpest = 0.0;
#pragma unroll 5
    for (int i = 1; i < 6; i++) {
        vec2 kink = row[i - 1] + row[i + 1] - 2.0 * row[i];
        sharpest = max(sharpest, dot(kink, kink));
    }
    float share = ramp(ROUND_TO_FLAT.x, ROUND_TO_FLAT.y, at_ends / max(length(whole), 1e-6)) *
                  ramp(SMOOTH_TO_KINKED.x, SMOOTH_TO_KINKED.y, sharpest);
    float bend = 1.0 - dot(unpack_normal(first.yz), unpack_normal(last.yz));
    Surface here = unpack_surface(own);
    float width = share * crack_width(here, here, here, 0.0, 0.0, bend, 0.0);
    return is_halfway && is_convex && is_whole && !is_rough(own.w) ? width : 0.0;
}

// The width of the line between a pixel and the next along an axis. It is judged once, from the
// calmer side. `is_calm` is cleared unless the pixel plainly has no edge across that axis.
float crack_after(ivec2 pixel, ivec2 axis, vec4 own, inout bool is_calm) {
    vec4 before = npr_surface_texel(pixel - axis), next = npr_surface_texel(pixel + axis);
    vec4 beyond = npr_surface_texel(pixel + 2 * axis);
    is_calm = is_calm && is_smooth(before, own, next);
    float place = dot(gl_FragCoord.xy, vec2(axis)), left = dot(page_size, vec2(axis)) - place;
    bool ahead = left > 2.0 && (place < 1.0 || unlikeness(next, beyond) < unlikeness(own, before));
    Surface a = unpack_surface(ahead ? next : own), b = unpack_surface(ahead ? own : next);
    // A groove or a gap that is narrower than a pixel is hit only here and there, and would draw
    // dashes. Past a true crease or step, the surface faces another way or lies at another depth.
    const vec2 SAME_TO_TURNED = vec2(0.01, 0.04);  // the packed normal's squared change
    const vec2 LEVEL_TO_APART = vec2(2.5, 5.0);    // in pixel widths
    vec2 turn = beyond.yz - before.yz;
    float turned = ramp(SAME_TO_TURNED.x, SAME_TO_TURNED.y, dot(turn, turn));
    float apart = in_pixel_widths(planar_depth(before.x) - planar_depth(beyond.x), own.x);
    // A ledge between two parallel faces gets one line, whether or not a sample falls on its side.
    turned = max(turned, ledge_between(before, beyond, vec2(axis), 1.0));
#if NPR_WIRES
    // The rasteriser has made every shallow one whole.
    float sunken = in_pixel_widths(planar_depth(own.x) - planar_depth(next.x), own.x);
    if (sunken < NPR_STRIP_DEPTH && !is_rough(own.w)) turned = 1.0;
#endif
    float hidden = left < 1.0 ? 0.0 : ledge_between(own, next, vec2(axis), 0.0);
    Surface c = unpack_surface(ahead ? beyond : before);
    float further = place < 1.0 || left < 2.0 ? 0.0 : ahead ? before.x : beyond.x;
    float whole_bend = 1.0 - dot(unpack_normal(before.yz), unpack_normal(beyond.yz));
    whole_bend *= float(NPR_WIRES == 0 && before.w == beyond.w);  // Only buffers spread one.
    float width = crack_width(c, a, b, further, turned, hidden, whole_bend);
    // The same goes for a sliver of another object, unless it stands in front, as a wire does.
    float sliver_ahead = (own.w == before.w ? 1.0 : -1.0) * (own.x - next.x) / pixel_width(own.x);
    bool is_sliver = before.w == beyond.w && before.w > 0.0 && sliver_ahead < LEVEL_TO_APART.y;
    if (own.w != next.w && !is_sliver) return width;
    float even = own.w == next.w ? evenness(vec4(before.x, own.x, next.x, beyond.x)) : 0.0;
    width *= max(max(turned, even), ramp(LEVEL_TO_APART.x, LEVEL_TO_APART.y, apart));
#if NPR_FINDS_BEVELS
    float bevel = bevel_after(pixel, axis, before, own, next, beyond);
    width = max(width, bevel);
    is_calm = is_calm && bevel == 0.0;
#endif
    return width;
}

// The widths of the lines on the right and the bottom of a pixel. Discards a smooth pixel.
vec4 find_cracks(ivec2 pixel) {
    vec4 own = npr_surface_texel(pixel);
    bool is_calm = true;
    float right = crack_after(pixel, ivec2(1, 0), own, is_calm);
    float bottom = crack_after(pixel, ivec2(0, 1), own, is_calm);
    if (is_calm) discard;
    return vec4(0.0, right, 0.0, bottom);
}
#else
// The same test, for the samples at `arm` to either side of `centre`, which is the one at `at`.
bool is_smooth_along(ivec2 arm, ivec2 at, vec4 centre) {
    vec4 before = npr_nearest(edge_sample_texture, at - arm);
    vec4 after = npr_nearest(edge_sample_texture, at + arm);
    return is_smooth(before, centre, after);
}

// The widths of the lines on the four sides of a pixel. Discards a smooth pixel.
vec4 find_cracks(ivec2 pixel) {
    // Any line through the pixel crosses one of these two arms, so they suffice to tell a smooth
    // pixel from an edge pixel.
    const ivec2 FIRST_ARM = SAMPLES == 1 ? ivec2(1, 0) : ivec2(1, 1);
    const ivec2 SECOND_ARM = ivec2(-FIRST_ARM.y, FIRST_ARM.x);
    ivec2 at = centre_sample(pixel);
    vec4 centre = npr_nearest(edge_sample_texture, at);
    bool smooth_one_way = is_smooth_along(FIRST_ARM, at, centre);
    if (is_smooth_along(SECOND_ARM, at, centre) && smooth_one_way) discard;

    Surface here = unpack_surface(centre), s[4];
    ivec2 last = textureSize(edge_sample_texture, 0) - 1;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        ivec2 place = at + CRACK_SIDES[i];
        s[i] = unpack_surface(npr_nearest(edge_sample_texture, place));
        // Past the picture's border there is no sample to take a slope from.
        if (SAMPLES == 1 && place != clamp(place, ivec2(0), last)) s[i].id = OFF_PAGE;
    }
    float across = beyond_shallow_step(pixel, ivec2(1, 0));
    float down = beyond_shallow_step(pixel, ivec2(0, 1));
    vec4 widths;
#pragma unroll 4
    for (int i = 0; i < 4; i++) {
        ivec2 next = pixel + CRACK_SIDES[i] * (3 - SAMPLES);  // the pixel of the sample past s[i]
        bool is_on_page = next == clamp(next, ivec2(0), ivec2(page_size) - 1);
        float further = is_on_page ? npr_surface_texel(next).x : 0.0;
        widths[i] = crack_width(s[i ^ 1], here, s[i], further, i < 2 ? across : down, 0.0, 0.0);
    }
    return widths;
}
#endif
