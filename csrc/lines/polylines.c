#include "lines/polylines.h"

size_t npr_cut_where(const int64_t *places, const int64_t *labels, size_t count,
                     npr_cut_points out) {
    size_t made = 0;
    size_t line_start = 0; /* among those made */
    bool is_whole = true;
    int64_t before = -1;
    for (size_t i = 0; i < count; i++) {
        int64_t own = places[i] & NPR_LAST_POINT ? -1 : labels[i];
        int64_t free = places[i] & NPR_FREE_POINT;
        bool ends = before >= 0 && before != own;
        bool starts = own >= 0 && before != own;
        if (ends && out.rows) {
            out.rows[made] = (int64_t)i;
            out.places[made] = NPR_LAST_POINT | free;
        }
        made += ends;
        if (own >= 0 && out.rows) {
            out.rows[made] = (int64_t)i;
            out.places[made] = starts ? NPR_FIRST_POINT | free : 0;
        }
        made += own >= 0;
        if ((ends || starts) && !(places[i] & (NPR_FIRST_POINT | NPR_LAST_POINT))) {
            is_whole = false;
        }
        if (i + 1 == count || places[i + 1] & NPR_FIRST_POINT) {
            for (; out.rows && line_start < made; line_start++) {
                out.is_whole[line_start] = is_whole;
            }
            is_whole = true;
        }
        before = own;
    }
    return made;
}

bool npr_points_between(npr_point_table table, const int64_t *rows, const double *shares,
                        size_t count, double *out) {
    for (size_t i = 0; i < count; i++) {
        size_t onward = shares[i] != 0; /* A line's last point has no next. */
        if (rows[i] < 0 || (size_t)rows[i] + onward >= table.rows) {
            return false;
        }
        const double *from = table.values + (size_t)rows[i] * table.columns;
        const double *to = from + onward * table.columns;
        for (size_t c = 0; c < table.columns; c++) {
            *out++ = c < table.moving ? from[c] + (to[c] - from[c]) * shares[i] : from[c];
        }
    }
    return true;
}
