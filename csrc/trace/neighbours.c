#include "trace/neighbours.h"

static const float most_cells = 1024;  /* to a side */
static const float shortest_slack = 3; /* pixels of a span that are always allowed for */

static void fit_grid(const npr_curves *curves, float reach, npr_neighbours *grid) {
    const npr_dot *dots = curves->dots.items;
    const npr_curve *all = curves->curves.items;
    float low[2] = {INFINITY, INFINITY};
    float high[2] = {-INFINITY, -INFINITY};
    float longest = 0;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        for (int32_t i = c->first; i < c->first + c->count; i++) {
            float step = i > c->first ? npr_apart(&dots[i - 1], &dots[i]) : 0;
            grid->walked[i] = i > c->first ? grid->walked[i - 1] + step : 0;
            longest = npr_greater(longest, step);
            low[0] = npr_lesser(low[0], dots[i].x);
            low[1] = npr_lesser(low[1], dots[i].y);
            high[0] = npr_greater(high[0], dots[i].x);
            high[1] = npr_greater(high[1], dots[i].y);
        }
    }
    float width = npr_greater(high[0] - low[0], 0);
    float height = npr_greater(high[1] - low[1], 0);
    /* A few long spans, such as bridges, are not worth a wider search. */
    grid->slack = npr_lesser(longest, npr_greater(reach, shortest_slack)) / 2;
    float cell = npr_greater(npr_greater(width, height) / most_cells, npr_greater(reach / 2, 2));
    grid->per_pixel = 1 / cell;
    grid->left = low[0];
    grid->top = low[1];
    grid->columns = (int)npr_lesser(width / cell, most_cells) + 1;
    grid->rows = (int)npr_lesser(height / cell, most_cells) + 1;
}

npr_span npr_span_from(const npr_neighbours *grid, const npr_dot *dots, int32_t i, int32_t curve) {
    const npr_dot *a = &dots[i];
    const npr_dot *b = a + 1;
    float length = npr_apart(a, b) + 1e-9F;
    return (npr_span){(a->x + b->x) / 2,
                      (a->y + b->y) / 2,
                      (b->x - a->x) / length,
                      (b->y - a->y) / length,
                      length / 2,
                      (a->width + b->width) / 2,
                      grid->walked[i] + length / 2,
                      i,
                      curve};
}

bool npr_lay_out_cells(const npr_curves *curves, float reach, npr_arena *arena,
                       npr_neighbours *grid) {
    *grid = (npr_neighbours){.walked = NPR_NEW(arena, float, curves->dots.count)};
    if (!grid->walked) {
        return false;
    }
    fit_grid(curves, reach, grid);
    size_t cells = (size_t)grid->columns * (size_t)grid->rows;
    grid->starts = NPR_NEW(arena, int32_t, cells + 1);
    if (!grid->starts) {
        return false;
    }
    const npr_dot *dots = curves->dots.items;
    const npr_curve *all = curves->curves.items;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        for (int32_t i = c->first; i + 1 < c->first + c->count; i++) {
            int cell = npr_cell_of(grid, &dots[i]);
            grid->starts[cell + 1] += cell >= 0;
        }
    }
    for (size_t cell = 0; cell < cells; cell++) {
        grid->starts[cell + 1] += grid->starts[cell];
    }
    return true;
}

bool npr_find_neighbours(const npr_curves *curves, float reach, npr_arena *arena,
                         npr_neighbours *grid) {
    if (!npr_lay_out_cells(curves, reach, arena, grid)) {
        return false;
    }
    grid->spans = NPR_NEW(arena, npr_span, curves->dots.count);
    int32_t *filled = NPR_NEW(arena, int32_t, (size_t)grid->columns *(size_t)grid->rows);
    if (!grid->spans || !filled) {
        return false;
    }
    const npr_dot *dots = curves->dots.items;
    const npr_curve *all = curves->curves.items;
    for (int32_t c = 0; c < (int32_t)curves->curves.count; c++) {
        for (int32_t i = all[c].first; i + 1 < all[c].first + all[c].count; i++) {
            int cell = npr_cell_of(grid, &dots[i]);
            if (cell >= 0) {
                grid->spans[grid->starts[cell] + filled[cell]++] = npr_span_from(grid, dots, i, c);
            }
        }
    }
    return true;
}

bool npr_touches(const npr_curves *curves, const npr_neighbours *grid, const npr_curve *curve,
                 int32_t i, float reach, int last_layer) {
    const npr_dot *dot = (const npr_dot *)curves->dots.items + i;
    const npr_curve *all = curves->curves.items;
    npr_window near = npr_window_round(grid, dot, reach);
    for (int row = near.top; row <= near.bottom; row++) {
        const npr_span *end = NULL;
        for (const npr_span *o = npr_spans_in(grid, near, row, &end); o < end; o++) {
            float x = o->x - dot->x;
            float y = o->y - dot->y;
            float past = npr_greater(fabsf(x * o->along_x + y * o->along_y) - o->half_length, 0);
            float apart = npr_length(past, x * o->along_y - y * o->along_x);
            if (apart < reach && all[o->curve].layer <= last_layer &&
                !npr_is_own_stretch(grid, curve, grid->walked[i], o, apart)) {
                return true;
            }
        }
    }
    return false;
}
