/* Where a picture has several plans, each traces all lines and keeps its own. A line that passes
 * from one plan to another thus has no ends there. */
#include "trace/trace.h"

enum { VOTERS = 2 }; /* dots to each side, as a single dot may stray from its owner */
static const float least_share = 0.35F; /* It is under a half, so that two plans' lines overlap. */

static size_t clamped(float place, int side) {
    return (size_t)npr_lesser(npr_greater(place, 0), (float)(side - 1));
}

bool npr_keep_where(npr_curves *curves, const uint8_t *texels, int width, int height) {
    size_t count = curves->dots.count;
    float *shares = calloc(2 * count + 1, sizeof *shares);
    if (!shares) {
        return false;
    }
    npr_dot *dots = curves->dots.items;
    for (size_t i = 0; i < count; i++) {
        size_t at = clamped(dots[i].y, height) * (size_t)width + clamped(dots[i].x, width);
        shares[i] = texels[4 * at] ? 1 : 0;
    }
    const npr_curve *all = curves->curves.items;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        npr_blur_along(shares + c->first, c->count, 1, VOTERS, shares + count);
    }
    for (size_t i = 0; i < count; i++) {
        dots[i].width = shares[i] > least_share ? dots[i].width : 0;
    }
    free(shares);
    return true;
}
