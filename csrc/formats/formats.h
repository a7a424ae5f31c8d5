/* The inner loops of the mesh readers. Results grow with the data that is really there, never
 * with a count that a file claims. */
#ifndef NPR_FORMATS_H
#define NPR_FORMATS_H

#include "formats/text.h"
#include "vector.h"

/* The readers' vectors all hold doubles. */
static inline bool npr_add_number(npr_vector *numbers, double value, npr_status *status) {
    double *slot = npr_vector_push(numbers, sizeof *slot);
    if (!slot) {
        npr_fail(status, NPR_NO_MEMORY, "out of memory while reading a mesh");
        return false;
    }
    *slot = value;
    return true;
}

/* All numbers from the cursor on, and how many each line that has any holds. With a `keyword`,
 * only lines that start with it count. */
bool npr_scan_numbers(npr_text text, const char *keyword, npr_vector *numbers,
                      npr_vector *line_lengths, npr_status *status);

enum {
    NPR_OBJ_POSITIONS,  /* x, y, z */
    NPR_OBJ_COLORS,     /* vertex number, r, g, b */
    NPR_OBJ_UVS,        /* u, v */
    NPR_OBJ_NORMALS,    /* x, y, z */
    NPR_OBJ_CORNERS,    /* position, uv and normal numbers from 0; -1 for none */
    NPR_OBJ_SIZES,      /* corners in each face */
    NPR_OBJ_STATEMENTS, /* for any other line: faces before it, and its start and end offsets */
    NPR_OBJ_LISTS
};

bool npr_scan_obj(npr_text text, npr_vector lists[NPR_OBJ_LISTS], npr_status *status);

/* A PLY property. Types are NumPy's characters: b B h H i I f d; `length_type` is 0 for a scalar.
 */
typedef struct {
    char length_type, type;
    npr_vector values, lengths;
} npr_property;

/* Reads `count` records at the cursor, and moves it past them. */
bool npr_scan_records(npr_text *data, uint64_t count, bool swap_bytes, npr_property *properties,
                      int property_count, npr_status *status);

#endif
