/* The pass runner: a whole frame, described as data and run in one call. */
#ifndef NPR_GL_RUNNER_H
#define NPR_GL_RUNNER_H

#include "gl/program.h"
#include "gl/resource.h"
#include "raster/raster.h"
#include "trace/trace.h"

enum {
    NPR_MAX_OUTPUTS = 8,
    NPR_MAX_DRAWN = 4, /* outputs of a pass of the rasteriser, and of any other */
    NPR_MAX_ATTRIBUTES = 8,
    NPR_MAX_SAMPLERS = 16,
    NPR_NO_SLOT = -1
};

/* A texture of the job: an uploaded resource, or else a pooled target that a pass fills. */
typedef struct {
    npr_resource *resource;
    const npr_format *format;
    int width, height;

    unsigned texture; /* the runner's own */
    int last_pass;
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

typedef struct {
    int outputs[NPR_MAX_OUTPUTS], output_count;
    int depth;  /* a slot, or NPR_NO_SLOT for no depth test */
    bool clear; /* outputs to clear_color and depth to 1 */
    float clear_color[4];
    const npr_raster *raster; /* if set, see raster_pass.h */
    npr_tile_map
        tiles; /* what that finds; after draws, if it has any, the output's painted pixels */
    npr_tracing
        *tracing;       /* if set, the one output gets the lines that are traced from its layers */
    float region_pitch; /* if set, small regions of the output are merged after the draws */
    npr_draw *draws;
    int draw_count;
    double seconds; /* set if the job is timed */
} npr_pass;

/* Copies the first `channels` of every texel of a target to `data`. */
typedef struct {
    int slot, channels;
    void *data;
} npr_read;

typedef struct {
    npr_slot *slots;
    npr_pass *passes;
    npr_read *reads;
    int slot_count, pass_count, read_count;
    bool timed; /* wait for each pass, to measure it */
} npr_job;

/* Enters the context, runs the passes in order, reads back, and leaves. */
bool npr_run(npr_job *job, npr_status *status);

#endif
