/* Render targets, reused within a job and between jobs. All calls need the context. */
#ifndef NPR_GL_POOL_H
#define NPR_GL_POOL_H

#include "gl/format.h"
#include "rect.h"
#include "status.h"

#include <stddef.h>

/* A texture with undefined contents, or 0 on failure. */
unsigned npr_pool_take(const npr_format *format, int width, int height, npr_status *status);
void npr_pool_give_back(unsigned texture);
/* For a strip of a texture that was just taken, which is to be zero beside `used`. Gives the part
 * that must be written for that, as it knows what the last such image left there. */
npr_rect npr_pool_part_to_write(unsigned texture, npr_rect used);
/* CPU memory for a transfer, valid until the next call here, or NULL. Reusing it saves the page
 * faults that fresh memory would cost in every frame. */
void *npr_pool_scratch(size_t bytes);
/* Ends a job: takes every target back, and deletes those not worth keeping. */
void npr_pool_trim(void);

/* Frees the scratch memory if it is large. */
void npr_pool_trim_scratch(void);

#endif
