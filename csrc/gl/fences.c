#include "gl/fences.h"

#include "gl/context.h"

#include <glad/gl.h>

enum { KEPT = 128 }; /* twice as many passes as llvmpipe can have waiting */

static struct {
    GLsync sync;
    unsigned generation;
} kept[KEPT];
static int oldest;

void npr_keep_fence(void) {
    if (kept[oldest].sync && kept[oldest].generation == npr_context_generation()) {
        glDeleteSync(kept[oldest].sync);
    }
    kept[oldest].sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    kept[oldest].generation = npr_context_generation();
    oldest = (oldest + 1) % KEPT;
}
