/* Linked programs, cached by their source. All calls need the context. */
#ifndef NPR_GL_PROGRAM_H
#define NPR_GL_PROGRAM_H

#include "status.h"

enum { NPR_STAGES = 3 }; /* vertex, geometry (may be empty), fragment */

typedef struct {
    char name[64];
    int location, length;
    unsigned type;
    bool is_texture;
} npr_uniform;

typedef struct {
    unsigned name;
    int uniform_count;
    npr_uniform *uniforms;
} npr_program;

/* Valid until the next call. NULL on failure, with the compiler's log in `status`. */
const npr_program *npr_program_get(const char *const sources[NPR_STAGES], const char *label,
                                   npr_status *status);

/* Sets a numeric uniform of the program in use. Matrices are given row by row. */
bool npr_uniform_set(const npr_uniform *uniform, const float *values, int count, const char *label,
                     npr_status *status);

#endif
