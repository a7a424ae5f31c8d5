/* Many polylines end to end, as src/npr/_geometry/strokes/polylines.py holds them. */
#ifndef NPR_LINES_POLYLINES_H
#define NPR_LINES_POLYLINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The flags of a point's place. No other line goes on from a free end. */
enum { NPR_FIRST_POINT = 1, NPR_LAST_POINT = 2, NPR_FREE_POINT = 4 };

/* The points of the lines that a cut leaves. */
typedef struct {
    int64_t *rows, *places;
    bool *is_whole; /* whether the point's line was left uncut */
} npr_cut_points;

/* Cuts lines where the label of their segments changes, and drops those labelled below 0. A segment
 * has the label of its first point. Returns the number of points; with NULL arrays, only that. */
size_t npr_cut_where(const int64_t *places, const int64_t *labels, size_t count,
                     npr_cut_points out);

typedef struct {
    const double *values;
    size_t rows, columns;
    size_t moving; /* so many columns change along a segment, and the rest are its first point's */
} npr_point_table;

/* The points that lie `shares` of the way from those in `rows` to the next. False if one of those
 * is not in the table. */
bool npr_points_between(npr_point_table table, const int64_t *rows, const double *shares,
                        size_t count, double *out);

#endif
