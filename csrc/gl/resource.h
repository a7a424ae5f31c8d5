/* GL buffers and textures as a cache of data that lives on the CPU. */
#ifndef NPR_GL_RESOURCE_H
#define NPR_GL_RESOURCE_H

#include "gl/format.h"
#include "image/texture.h"
#include "status.h"

#include <stddef.h>

/* The last two need `data` to have all the levels, as npr_texture_lay_out has them. They differ in
 * how they magnify. */
typedef enum {
    NPR_FILTER_NEAREST,
    NPR_FILTER_LINEAR,
    NPR_FILTER_MIPMAP,
    NPR_FILTER_MIPMAP_NEAREST
} npr_filter;

typedef struct npr_resource {
    /* The caller keeps it alive and unchanged until npr_resource_drop. A texture without any is a
     * target, which keeps what a pass draws into it. */
    const void *data;
    size_t bytes;
    const npr_format *format; /* NULL for a buffer of 32-bit items */
    int width, height;        /* of a buffer: items in a row, and rows */
    int vertices_needed;      /* by a buffer of indices: the highest plus one */
    npr_filter filter;
    npr_wrap wrap[2];

    unsigned name, generation;
    unsigned filled_in; /* of a target: the generation in which it was drawn */
    struct npr_resource *next;
} npr_resource;

/* A heap copy of `description`, or NULL. Needs no context. */
npr_resource *npr_resource_new(npr_resource description);
/* Queues the deletion. Any thread may call it at any time, without the lock. */
void npr_resource_drop(npr_resource *resource);

/* These need the context. */
bool npr_resource_upload(npr_resource *resource, npr_status *status);
void npr_resource_collect(void);

/* Sets how the bound 2-D texture is sampled. */
void npr_set_sampling(npr_filter filter, npr_wrap across, npr_wrap down);

#endif
