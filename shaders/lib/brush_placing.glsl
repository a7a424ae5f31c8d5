// Places a brush stroke for each cell of the page. It is an arc through its seed that follows the
// flow, and runs each way for as long as the style lets it. See _effects/brushes.py.
#include "lib/flow.glsl"
#include "lib/seeds.glsl"

uniform sampler2D flow;
uniform float spacing, cell;  // in pixels

layout(location = 0) out vec4 place;  // its seed, and the way from its head to its tail
layout(location = 1) out vec4 shape;  // its lengths before and after the seed, bend and half-width
layout(location = 2) out vec4 paint;

// The style's own parts. The first sets `paint`, or returns false for no stroke.
bool starts(vec2 page, vec3 random);
bool goes_on(vec2 page);

// Where the picture is flat, a faint tensor turns the strokes roughly along a diagonal.
vec2 way_at(vec2 page, vec3 random, float stray) {
    const float USUAL_ANGLE = 0.9, ANGLE_SPREAD = 0.8;
    float angle = USUAL_ANGLE + ANGLE_SPREAD * (random.x - 0.5);
    vec2 across = vec2(cos(angle), sin(angle));
    return along_flow(on_page(flow, page).xyz + stray * across.xyx * across.xyy);
}

float reach_along(vec2 page, vec2 way, vec2 bow, float longest) {
    const int STEPS = 5;
    float reach = 0.5;
    bool goes = true;
#pragma unroll 5
    for (int i = 1; i <= STEPS; i++) {
        float far = longest * float(i) / float(STEPS);
        goes = goes_on(page + far * way + far * far * bow) && goes;
        reach += float(goes);
    }
    return longest * reach / float(STEPS);
}

// `width` and `longest` are in pixels, and `stray` is the weight of that faint tensor.
void place_stroke(float width, float longest, float stray) {
    const float MOST_TURN = 0.9, SIZE_SPREAD = 0.6;  // in radians to each side; and as a share
    place = shape = paint = vec4(0.0);
#if ON_SURFACE
    vec2 middle = gl_FragCoord.xy * cell;
    Seed seed = nearest_seed(middle, spacing);
    bool is_own = surface_at(ivec2(middle)).id > 0.0 &&
                  floor(seed.page / cell) == floor(gl_FragCoord.xy);
#else
    ivec3 key = ivec3(gl_FragCoord.xy, 0);
    Seed seed = Seed((gl_FragCoord.xy - 1.0 + random_of(key, salt).xy) * cell, key);
    bool is_own = true;
#endif
    vec3 random = random_of(seed.key, salt + 1), more = random_of(seed.key, salt + 2);
    if (!starts(seed.page, random) || !is_own) return;
    float half_length = 0.5 * longest * (1.0 + SIZE_SPREAD * (more.y - 0.5));
    vec2 way = way_at(seed.page, more, stray);
    way *= sign(way.y + 0.3 * way.x + 1e-6);  // A hand pulls downward.
    vec2 aside = npr_quarter_turn(way);
    vec2 ahead = way_at(seed.page + 0.6 * half_length * way, more, stray);
    vec2 behind = way_at(seed.page - 0.6 * half_length * way, more, stray);
    float turn = dot(ahead, aside) * dot(ahead, way) - dot(behind, aside) * dot(behind, way);
    float bend = clamp(turn + 0.3 * (random.z - 0.5), -MOST_TURN, MOST_TURN) / (2.0 * half_length);
    place = vec4(seed.page, way * (1.0 + more.z));  // Its length carries a random number.
    shape = vec4(reach_along(seed.page, -way, bend * aside, half_length),
                 reach_along(seed.page, way, bend * aside, half_length), bend,
                 0.5 * width * (1.0 + SIZE_SPREAD * (random.y - 0.5)));
}
