/* A chain as pieces that are each wholly seen or wholly hidden, on their way to becoming strokes.
 */
#ifndef NPR_LINES_PIECES_H
#define NPR_LINES_PIECES_H

#include "lines/occluders.h"

typedef enum { NPR_OFF_PAGE, NPR_HIDDEN, NPR_SEEN, NPR_OUTERMOST } npr_state;

typedef struct {
    npr_mark ends[2];
    double length; /* in pixels */
    double
        face_size; /* in pixels, of the face that it lies on; infinite unless that is NPR_ROUGH */
    unsigned kinds;
    npr_state state;
} npr_piece;

/* Adds the pieces of a segment, from its end `from` to its other. `blocker` is as in
 * npr_is_covered. */
bool npr_cut_segment(const npr_occluders *o, const npr_segment *segment, int from, int32_t *blocker,
                     npr_vector *pieces);

/* Tidies a chain's pieces, and adds a stroke for each run of them that is to be drawn. */
bool npr_finish_chain(const npr_sight *sight, npr_piece *pieces, size_t count, bool closed,
                      npr_vector *marks);

#endif
