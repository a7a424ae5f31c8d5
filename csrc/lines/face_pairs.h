/* Finds the pairs of faces that may pass through each other. */
#ifndef NPR_LINES_FACE_PAIRS_H
#define NPR_LINES_FACE_PAIRS_H

#include "lines/lines.h"

static const double npr_touching = 1e-6; /* the gap within which two things count as meeting */

typedef bool (*npr_pair_visitor)(void *shared, int32_t a, int32_t b);

/* Visits at least those pairs that meet and have no vertex in common. Returns false for want of
 * memory, and as soon as the visitor does. */
bool npr_visit_face_pairs(const npr_surface *surface, npr_selection faces, npr_pair_visitor visit,
                          void *shared);

#endif
