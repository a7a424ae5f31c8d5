#include "gl/pool.h"

#include "gl/context.h"
#include "gl/resource.h"
#include "steps/step.h"

#include <glad/gl.h>
#include <stdlib.h>

/* Between jobs the pool keeps what the last few used, up to this much memory. */
enum { KEPT_JOBS = 32 };
static const size_t kept_bytes = (size_t)384 << 20;

typedef struct target {
    struct target *next;
    const npr_format *format;
    int width, height;
    GLuint texture;
    unsigned generation;
    int idle_jobs;
    bool taken;
    struct strip {
        npr_rect used, stale; /* what may not be zero: now, and when it was taken */
    } strips[];
} target;

static target *targets;
static void *scratch;
static size_t scratch_bytes;

static int strips_in(int rows) {
    return (rows + NPR_STRIP_ROWS - 1) / NPR_STRIP_ROWS;
}

/* Until we hear otherwise, all of it may be drawn on. */
static void take(target *t) {
    t->taken = true;
    t->idle_jobs = 0;
    for (int i = 0; i < strips_in(t->height); i++) {
        t->strips[i] = (struct strip){{0, 0, t->width, t->height}, t->strips[i].used};
    }
}

unsigned npr_pool_take(const npr_format *format, int width, int height, npr_status *status) {
    for (target *t = targets; t; t = t->next) {
        if (!t->taken && t->format == format && t->width == width && t->height == height &&
            t->generation == npr_context_generation()) {
            take(t);
            return t->texture;
        }
    }
    int limit = npr_context_driver()->max_size;
    if (width > limit || height > limit) {
        npr_fail(status, NPR_BAD_VALUE, "size %d x %d exceeds this driver's limit of %d a side",
                 width, height, limit);
        return 0;
    }
    target *t = malloc(sizeof *t + (size_t)strips_in(height) * sizeof *t->strips);
    if (!t) {
        npr_fail(status, NPR_NO_MEMORY, "out of memory for a render target");
        return 0;
    }
    *t = (target){targets, format, width, height, .generation = npr_context_generation()};
    for (int i = 0; i < strips_in(height); i++) {
        t->strips[i].used = (npr_rect){0, 0, width, height};
    }
    take(t);
    glGenTextures(1, &t->texture);
    glBindTexture(GL_TEXTURE_2D, t->texture);
    /* See npr_nearest in shaders/lib/common.glsl. */
    npr_set_sampling(format->floating ? NPR_FILTER_NEAREST : NPR_FILTER_LINEAR, NPR_WRAP_CLAMP,
                     NPR_WRAP_CLAMP);
    npr_format_store(format, width, height, NULL);
    if (!npr_context_check("allocating a render target", status)) {
        glDeleteTextures(1, &t->texture);
        free(t);
        return 0;
    }
    targets = t;
    return t->texture;
}

void npr_pool_give_back(unsigned texture) {
    for (target *t = targets; t; t = t->next) {
        if (t->texture == texture) {
            t->taken = false;
        }
    }
}

npr_rect npr_pool_part_to_write(unsigned texture, npr_rect used) {
    target *t = targets;
    while (t->texture != texture || t->generation != npr_context_generation()) {
        t = t->next;
    }
    npr_rect part = used;
    for (int i = used.top / NPR_STRIP_ROWS; i < strips_in(used.bottom); i++) {
        part = npr_rect_round(part, t->strips[i].stale);
        t->strips[i].used = used;
    }
    return (npr_rect){part.left, used.top, part.right, used.bottom};
}

void *npr_pool_scratch(size_t bytes) {
    if (bytes > scratch_bytes) {
        free(scratch);
        scratch = malloc(bytes);
        scratch_bytes = scratch ? bytes : 0;
    }
    return scratch;
}

void npr_pool_trim_scratch(void) {
    if (scratch_bytes > kept_bytes / 4) {
        free(scratch);
        scratch = NULL;
        scratch_bytes = 0;
    }
}

void npr_pool_trim(void) {
    npr_pool_trim_scratch();
    size_t total = 0;
    for (target **link = &targets; *link;) {
        target *t = *link;
        size_t bytes = (size_t)t->width * (size_t)t->height * (size_t)t->format->bytes;
        bool alive = t->generation == npr_context_generation();
        t->taken = false;
        if (alive && t->idle_jobs++ < KEPT_JOBS && total + bytes <= kept_bytes) {
            total += bytes;
            link = &t->next;
            continue;
        }
        if (alive) {
            glDeleteTextures(1, &t->texture);
        }
        *link = t->next;
        free(t);
    }
}
