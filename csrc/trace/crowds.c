/* An inker takes a finer pen for a face or a wheel's hub. Here the ink round each dot is measured
 * on a grid, and lines are thinned until it is within a limit. */
#include "trace/trace.h"

static const float cell_units = 5;
static const float most_cells = 1024; /* to a side */
static const float most_ink =
    0.12F; /* the share of the page that lines may cover before they thin */
/* What a line keeps. The second layer has the edges of colour, which draw a face's features. */
static const float thinnest = 0.33F, thinnest_mark = 0.75F;

typedef struct {
    float *ink;
    float left, top, per_pixel;
    int columns, rows;
} grid;

/* The cell above and left of a dot, and the dot's shares of the way to the next. */
static float *cell_at(const grid *g, const npr_dot *dot, float shares[2]) {
    float x = npr_lesser(npr_greater((dot->x - g->left) * g->per_pixel, 0), (float)g->columns - 2);
    float y = npr_lesser(npr_greater((dot->y - g->top) * g->per_pixel, 0), (float)g->rows - 2);
    shares[0] = x - (float)(int)x;
    shares[1] = y - (float)(int)y;
    return g->ink + (size_t)y * (size_t)g->columns + (size_t)x;
}

static float weight_of(const float shares[2], int corner) {
    return (corner & 1 ? shares[0] : 1 - shares[0]) * (corner & 2 ? shares[1] : 1 - shares[1]);
}

static grid fitted(const npr_dot *dots, size_t count, float unit) {
    npr_dot high = dots[0];
    grid g = {.left = high.x, .top = high.y};
    for (const npr_dot *dot = dots; dot < dots + count; dot++) {
        g.left = npr_lesser(g.left, dot->x);
        g.top = npr_lesser(g.top, dot->y);
        high = (npr_dot){npr_greater(high.x, dot->x), npr_greater(high.y, dot->y), 0, 0};
    }
    float longest = npr_greater(high.x - g.left, high.y - g.top);
    float cell = npr_greater(cell_units * npr_greater(unit, 1), longest / most_cells);
    g.per_pixel = 1 / cell;
    /* The cells are fixed to the page, and there are spare ones all round for the blur. */
    g.left = (floorf(g.left / cell) - 3) * cell;
    g.top = (floorf(g.top / cell) - 3) * cell;
    g.columns = (int)npr_lesser((high.x - g.left) / cell, most_cells) + 5;
    g.rows = (int)npr_lesser((high.y - g.top) / cell, most_cells) + 5;
    return g;
}

static void add_ink(const grid *g, const npr_curves *curves, const npr_spacing *spacings) {
    const npr_curve *all = curves->curves.items;
    const npr_dot *dots = curves->dots.items;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        for (int32_t i = c->first + 1; i < c->first + c->count; i++) {
            float width =
                dots[i].width * spacings[i].kept * (spacings[i].left + spacings[i].right) / 2;
            float ink = width * npr_apart(&dots[i - 1], &dots[i]) * g->per_pixel * g->per_pixel;
            float shares[2];
            float *cell = cell_at(g, &dots[i], shares);
            for (int corner = 0; corner < 4; corner++) {
                cell[(corner & 1) + (corner >> 1) * g->columns] += ink * weight_of(shares, corner);
            }
        }
    }
}

static float share_that_fits(const grid *g, const npr_dot *dot) {
    float shares[2];
    const float *cell = cell_at(g, dot, shares);
    float ink = 0;
    for (int corner = 0; corner < 4; corner++) {
        ink += cell[(corner & 1) + (corner >> 1) * g->columns] * weight_of(shares, corner);
    }
    /* A lone line's own ink does not count, however broad it is. */
    float room = most_ink + 0.15F * dot->width * g->per_pixel;
    return room / npr_greater(ink, room);
}

bool npr_thin_crowds(const npr_curves *curves, float unit, npr_spacing *spacings) {
    const npr_dot *dots = curves->dots.items;
    if (!curves->dots.count) {
        return true;
    }
    grid g = fitted(dots, curves->dots.count, unit);
    size_t cells = (size_t)g.columns * (size_t)g.rows;
    g.ink = calloc(cells + (size_t)g.columns + (size_t)g.rows, sizeof *g.ink);
    if (!g.ink) {
        return false;
    }
    add_ink(&g, curves, spacings);
    for (int y = 0; y < g.rows; y++) {
        npr_blur_along(g.ink + (size_t)y * (size_t)g.columns, g.columns, 1, 1, g.ink + cells);
    }
    for (int x = 0; x < g.columns; x++) {
        npr_blur_along(g.ink + x, g.rows, (size_t)g.columns, 1, g.ink + cells);
    }
    const npr_curve *all = curves->curves.items;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        for (int32_t i = c->first; i < c->first + c->count; i++) {
            float kept = npr_greater(share_that_fits(&g, &dots[i]),
                                     c->layer == 1 ? thinnest_mark : thinnest);
            spacings[i].left *= kept;
            spacings[i].right *= kept;
        }
    }
    free(g.ink);
    return true;
}
