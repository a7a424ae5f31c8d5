/* A step is a pass that the CPU computes. The runner reads its inputs back, gives it memory for its
 * outputs and uploads those, and knows nothing else of it. A step never calls OpenGL. */
#ifndef NPR_STEPS_STEP_H
#define NPR_STEPS_STEP_H

#include "rect.h"
#include "tiles.h"
#include "vector.h"

enum { NPR_MAX_STEP_INPUTS = 5, NPR_MAX_OUTPUTS = 8 };

/* Rows of texels with no gaps. */
typedef struct {
    void *texels;
    int width, height;
} npr_image;

/* A rectangle of an output. If it has a `block`, the runner frees that after the upload. */
typedef struct {
    npr_image image;
    int left, top;
    void *block;
} npr_patch;

typedef struct {
    npr_image inputs[NPR_MAX_STEP_INPUTS]; /* it may overwrite one, and make it an output */
    npr_image outputs[NPR_MAX_OUTPUTS];    /* without texels if nothing reads them */
    npr_rect used[NPR_MAX_OUTPUTS]; /* whole at first; a step may shrink it to what is not zero */
    unsigned wanted;                /* a bit for each output that is read */
    npr_vector patches;             /* of the sparse output */
    npr_tile *tiles;                /* zeroed, if the step finds any */
} npr_step_images;

typedef struct {
    bool (*run)(const void *parameters, npr_step_images *images); /* false for want of memory */
    const void *parameters;
    const char *label;
    int inputs[NPR_MAX_STEP_INPUTS], input_count; /* slots of the job */
    unsigned workspace; /* a bit for each output that gets texels even if nothing reads it */
    unsigned sparse;    /* the bit of an output that is given in patches, and is otherwise stale */
} npr_step;

#endif
