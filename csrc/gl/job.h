/* A whole frame, described as data. */
#ifndef NPR_GL_JOB_H
#define NPR_GL_JOB_H

#include "gl/program.h"
#include "gl/region.h"
#include "gl/resource.h"
#include "steps/step.h"

enum {
    NPR_MAX_DRAWN = 4, /* outputs of a pass that OpenGL draws */
    NPR_MAX_ATTRIBUTES = 8,
    NPR_MAX_SAMPLERS = 16,
    NPR_NO_SLOT = -1
};

/* A texture of the job. It is a resource, which outlives the job, or else it comes from the pool.
 */
typedef struct {
    npr_resource *resource;
    const npr_format *format;
    int width, height;
    const void *texels; /* what a texture from the pool starts with, if no pass fills it */

    /* The runner's own. */
    unsigned texture;
    int readers;     /* that are still to come */
    bool is_awaited; /* until the pass that fills it has run */
} npr_slot;

/* The value of a uniform: a slot for a sampler, numbers for anything else. */
typedef struct {
    const char *name;
    int slot, count;
    const float *values;
} npr_binding;

typedef enum { NPR_CULL_NONE, NPR_CULL_BACK, NPR_CULL_FRONT } npr_cull;
typedef enum { NPR_BLEND_NONE, NPR_BLEND_OVER, NPR_BLEND_MAX } npr_blend;

/* Triangles. Without attributes, the vertex shader works from gl_VertexID. */
typedef struct {
    const char *label, *sources[NPR_STAGES];
    npr_binding *bindings;
    int binding_count;
    npr_resource *attributes[NPR_MAX_ATTRIBUTES]; /* by location; NULL where there is none */
    npr_resource *indices;
    int first, count;
    npr_cull cull;
    npr_blend blend; /* of rgba8 outputs only; OVER takes premultiplied colour */
    bool write_depth;
    unsigned outputs;  /* bit i: the draw writes to output i */
    npr_region region; /* if it has a map, its squares are drawn as points, in place of triangles */
} npr_draw;

/* Either its draws or its step fill its outputs. */
typedef struct {
    int outputs[NPR_MAX_OUTPUTS], output_count;
    int depth;                /* a slot, or NPR_NO_SLOT for no depth test */
    int *inputs, input_count; /* every slot that it reads, or whose tiles it is drawn within */
    bool clear;               /* outputs to clear_color and depth to 1 */
    float clear_color[4];
    npr_draw *draws;
    int draw_count;
    npr_step *step;
    npr_tile_map tiles; /* what the step finds */

    bool is_done;
    double seconds; /* set if the job is timed */
} npr_pass;

/* Copies the first `channels` of every texel of a target to `data`. */
typedef struct {
    int slot, channels;
    void *data;
} npr_read;

typedef struct {
    npr_slot *slots;
    npr_pass *passes; /* each after those that it reads */
    npr_read *reads;
    int slot_count, pass_count, read_count;
    bool timed; /* wait for each pass, to measure it */
    /* A software driver takes seconds over a large target. With this, such a target is drawn in
     * strips, and each is waited for, so that the job can be stopped between them. */
    bool paced;
    bool (*is_interrupted)(void *argument);
    void *argument;
} npr_job;

/* Gives the slot its texture, which may be bound in the process. */
bool npr_slot_realise(npr_slot *slot, npr_status *status);
/* Replaces a rectangle of the slot's texture. */
void npr_slot_write(const npr_slot *slot, npr_image image, int left, int top);
/* Writes a strip of an image, which is zero beside `used`, to a slot that was just realised. */
void npr_slot_fill(const npr_slot *slot, const void *texels, npr_rect used);

static inline size_t npr_slot_bytes(const npr_slot *slot) {
    return (size_t)slot->width * (size_t)slot->height * (size_t)slot->format->bytes;
}

/* Fails if the caller has been asked to stop. */
bool npr_job_goes_on(const npr_job *job, npr_status *status);

#endif
