/* A step is a pass that the CPU computes. The runner reads its inputs back, gives it memory for its
 * outputs and uploads those, and knows nothing else of it. A step never calls OpenGL. */
#ifndef NPR_STEPS_STEP_H
#define NPR_STEPS_STEP_H

#include "rect.h"
#include "tiles.h"

enum { NPR_MAX_STEP_INPUTS = 5, NPR_MAX_OUTPUTS = 8 };

/* Rows of texels with no gaps. */
typedef struct {
    void *texels;
    int width, height;
} npr_image;

/* An output may be sent in strips of whole rows, which start at multiples of this. */
enum { NPR_STRIP_ROWS = 16 };

typedef struct npr_step_images {
    npr_image inputs[NPR_MAX_STEP_INPUTS]; /* it may overwrite one, and make it an output */
    npr_image outputs[NPR_MAX_OUTPUTS];    /* without texels if nothing reads them */
    unsigned wanted;                       /* a bit for each output that is read */
    npr_tile *tiles;                       /* zeroed, if the step finds any */

    /* Outputs are uploaded at the end, unless the step sends them itself, while its other threads
     * work on. It may do so only on the thread that it was called on. */
    /* For a strip that is zero beside the rectangle. All the output's strips must then be sent. */
    void (*send_strip)(struct npr_step_images *images, int output, npr_rect used);
    void (*send_patch)(struct npr_step_images *images, int output, npr_image patch, int left,
                       int top);
} npr_step_images;

typedef struct {
    bool (*run)(const void *parameters, npr_step_images *images); /* false for want of memory */
    const void *parameters;
    const char *label;
    int inputs[NPR_MAX_STEP_INPUTS], input_count; /* slots of the job */
    unsigned workspace; /* a bit for each output that gets texels even if nothing reads it */
    unsigned sparse;    /* the bit of an output that is sent in patches, and is otherwise stale */
} npr_step;

#endif
