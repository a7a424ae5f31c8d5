// Where a panel is filled with solid black, and where it is spared that.
#include "lib/focus.glsl"
#include "lib/objects.glsl"

uniform float blacks;

const float MOST_FLAT_CURVATURE = 0.008;

// How much further, in n.l, a surface must turn from the light to be filled with black; negative
// once it is. A dark or hollow surface gets there sooner.
float short_of_black(float diffuse, float facing, float grey, float hollow) {
    const float MOST_DIFFUSE = 0.1;
    const float BLACK_SPAN = 2.4;  // of n.l up from -1, on a black surface with `blacks` at 1
    float limit = blacks * (BLACK_SPAN - grey + hollow) - 1.0;
    return diffuse < MOST_DIFFUSE && blacks > 0.0 ? facing - limit : 1.0;
}

// How far a surface is spared solid black, 0..1, which on a wall would swallow all its lines. A
// part that is not freestanding may hold walls, so its flat faces are spared too.
float spared_as_wall(float id, float curvature, float grey) {
    const vec2 DARK_TO_PALE = vec2(0.2, 0.4);
    bool is_flat = curvature < MOST_FLAT_CURVATURE && !is_freestanding(id);
    bool is_spared = is_flat || is_wall(id) || is_ground(id) || is_sky(id);
    return is_spared ? environment() * ramp(DARK_TO_PALE.x, DARK_TO_PALE.y, grey) : 0.0;
}

// A black thing stays solid black, but for a sheen where its curves meet the light.
float sheen_on_black(float diffuse, float curvature) {
    const float LEAST_CURVATURE = 1e-3;
    const vec2 SHEEN_LIGHT = vec2(0.45, 0.88), SHEEN_VALUES = vec2(0.3, 0.25);
    return curvature > LEAST_CURVATURE ? dot(step(SHEEN_LIGHT, vec2(diffuse)), SHEEN_VALUES) : 0.0;
}
