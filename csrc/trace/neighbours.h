/* Finds the segments of curves that lie near a point, with a uniform grid. */
#ifndef NPR_TRACE_NEIGHBOURS_H
#define NPR_TRACE_NEIGHBOURS_H

#include "trace/trace.h"

/* From one dot to the next. */
typedef struct {
    float x, y;             /* its middle */
    float along_x, along_y; /* its unit direction */
    float half_length, width;
    float walked; /* along the curve, to its middle */
    int32_t dot, curve;
} npr_span;

typedef struct {
    npr_span *spans; /* by cell */
    int32_t *starts; /* of each cell's spans, and the end of the last */
    float *walked;   /* for each dot, from its curve's first */
    float left, top; /* the grid's corner */
    float per_pixel; /* cells */
    float slack;     /* how far a span reaches from its middle */
    int columns, rows;
} npr_neighbours;

/* `reach` is the furthest that will be looked from a dot. */
bool npr_find_neighbours(const npr_curves *curves, float reach, npr_arena *arena,
                         npr_neighbours *grid);

/* The same without `spans`, for a caller that fills the cells itself. */
bool npr_lay_out_cells(const npr_curves *curves, float reach, npr_arena *arena,
                       npr_neighbours *grid);

/* The span from dot `i` of a curve to the next. */
npr_span npr_span_from(const npr_neighbours *grid, const npr_dot *dots, int32_t i, int32_t curve);

/* Whether a dot lies within `reach` of another line, in a layer up to `last_layer`. */
bool npr_touches(const npr_curves *curves, const npr_neighbours *grid, const npr_curve *curve,
                 int32_t i, float reach, int last_layer);

static inline int npr_column_of(const npr_neighbours *grid, float x) {
    return (int)npr_lesser(npr_greater((x - grid->left) * grid->per_pixel, 0),
                           (float)grid->columns - 1);
}

static inline int npr_row_of(const npr_neighbours *grid, float y) {
    return (int)npr_lesser(npr_greater((y - grid->top) * grid->per_pixel, 0),
                           (float)grid->rows - 1);
}

/* That of the span which starts at a dot, or -1 if the span has no width. */
static inline int npr_cell_of(const npr_neighbours *grid, const npr_dot *start) {
    if (start[0].width + start[1].width <= 0) {
        return -1;
    }
    return npr_row_of(grid, (start[0].y + start[1].y) / 2) * grid->columns +
           npr_column_of(grid, (start[0].x + start[1].x) / 2);
}

/* Cells, ends included. */
typedef struct {
    int left, top, right, bottom;
} npr_window;

/* Those that hold all the spans within `reach` of a dot. */
static inline npr_window npr_window_round(const npr_neighbours *grid, const npr_dot *dot,
                                          float reach) {
    reach += grid->slack;
    return (npr_window){npr_column_of(grid, dot->x - reach), npr_row_of(grid, dot->y - reach),
                        npr_column_of(grid, dot->x + reach), npr_row_of(grid, dot->y + reach)};
}

/* The spans in one row of a window. */
static inline const npr_span *npr_spans_in(const npr_neighbours *grid, npr_window window, int row,
                                           const npr_span **end) {
    const int32_t *starts = grid->starts + (size_t)row * (size_t)grid->columns;
    *end = grid->spans + starts[window.right + 1];
    return grid->spans + starts[window.left];
}

/* Whether a span `apart` from the point `walked` along a curve is only its own line going on. One
 * that comes back from further along the curve is a neighbour like any other. */
static inline bool npr_is_own_stretch(const npr_neighbours *grid, const npr_curve *curve,
                                      float walked, const npr_span *span, float apart) {
    if (span->dot < curve->first || span->dot >= curve->first + curve->count) {
        return false;
    }
    float way = fabsf(span->walked - walked);
    if (curve->closed) {
        way = npr_lesser(way, grid->walked[curve->first + curve->count - 1] - way);
    }
    return way < 2 * (apart + span->half_length) + 2;
}

#endif
