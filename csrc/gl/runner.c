#include "gl/runner.h"

#include "gl/context.h"
#include "gl/draws.h"
#include "gl/pool.h"
#include "gl/readback.h"
#include "gl/stepping.h"
#include "system.h"

#include <glad/gl.h>
#include <stdlib.h>
#include <string.h>

/* The slot of each output, and then that of the depth. It is NPR_NO_SLOT for no depth. */
static int target_of(const npr_pass *pass, int number) {
    return number < pass->output_count ? pass->outputs[number] : pass->depth;
}

static void count_readers(npr_job *job) {
    for (const npr_pass *pass = job->passes; pass < job->passes + job->pass_count; pass++) {
        for (int i = 0; i < pass->input_count; i++) {
            job->slots[pass->inputs[i]].readers++;
        }
        for (int i = 0; i < pass->output_count + (pass->depth != NPR_NO_SLOT); i++) {
            job->slots[target_of(pass, i)].is_awaited = true;
        }
    }
    for (int i = 0; i < job->read_count; i++) {
        job->slots[job->reads[i].slot].readers++;
    }
}

/* A texture returns to the pool after its last reader, so long chains need few. */
static void release_if_unread(const npr_slot *slot) {
    if (!slot->readers && !slot->resource) {
        npr_pool_give_back(slot->texture);
    }
}

static void finish_pass(npr_job *job, npr_pass *pass) {
    pass->is_done = true;
    for (int i = 0; i < pass->output_count + (pass->depth != NPR_NO_SLOT); i++) {
        npr_slot *slot = &job->slots[target_of(pass, i)];
        slot->is_awaited = false;
        if (slot->resource) {
            slot->resource->filled_in = npr_context_generation();
        }
        release_if_unread(slot);
    }
    for (int i = 0; i < pass->input_count; i++) {
        job->slots[pass->inputs[i]].readers--;
        release_if_unread(&job->slots[pass->inputs[i]]);
    }
}

/* Whether its target is a resource that an earlier job has filled. */
static bool is_kept(const npr_job *job, const npr_pass *pass) {
    const npr_resource *target = job->slots[target_of(pass, 0)].resource;
    return target && target->filled_in == npr_context_generation();
}

static bool reads_back(const npr_pass *pass) {
    return pass->step && pass->step->input_count;
}

static bool is_ready(const npr_job *job, const npr_pass *pass) {
    bool ready = !pass->is_done;
    for (int i = 0; ready && i < pass->input_count; i++) {
        ready = !job->slots[pass->inputs[i]].is_awaited;
    }
    return ready;
}

static bool run_pass(npr_job *job, npr_pass *pass, npr_status *status) {
    double start = job->timed ? npr_seconds() : 0;
    unsigned char *texels = reads_back(pass) ? npr_readback_map(true, status) : NULL;
    bool done = texels || !reads_back(pass);
    if (done && !is_kept(job, pass)) {
        done =
            pass->step ? npr_run_step(job, pass, texels, status) : npr_draw_pass(job, pass, status);
    }
    if (reads_back(pass)) {
        npr_readback_end();
    }
    if (job->timed) {
        glFinish();
        pass->seconds = npr_seconds() - start;
    }
    if (done) {
        finish_pass(job, pass);
    }
    return done && npr_job_goes_on(job, status);
}

/* The driver is given all that does not depend on a step, to draw while the step is computed. */
static bool run_ahead_of(npr_job *job, const npr_pass *waiting, npr_status *status) {
    bool done = npr_readback_begin(job, waiting->step->inputs, waiting->step->input_count, status);
    for (npr_pass *pass = job->passes; done && pass < job->passes + job->pass_count; pass++) {
        done = reads_back(pass) || !is_ready(job, pass) || run_pass(job, pass, status);
    }
    return done;
}

static void keep_leading(unsigned char *to, const unsigned char *from, size_t count, size_t kept,
                         size_t stride) {
    if (kept == stride) {
        memcpy(to, from, count * stride);
        return;
    }
    size_t i = 0;
    /* The common cases copy whole texels, each over the spare bytes of the one before. */
    for (; kept == 3 && stride == 4 && i + 1 < count; i++) {
        memcpy(to + i * 3, from + i * 4, 4);
    }
    for (; kept == 12 && stride == 16 && i + 1 < count; i++) {
        memcpy(to + i * 12, from + i * 16, 16);
    }
    for (; kept == 1 && i < count; i++) {
        to[i] = from[i * stride];
    }
    for (; i < count; i++) {
        memcpy(to + i * kept, from + i * stride, kept);
    }
}

/* Drivers are fast only in a target's own layout, so channels are dropped here. */
static bool read_results(npr_job *job, npr_status *status) {
    int *slots = calloc((size_t)job->read_count, sizeof *slots);
    for (int i = 0; slots && i < job->read_count; i++) {
        slots[i] = job->reads[i].slot;
    }
    bool asked = slots ? npr_readback_begin(job, slots, job->read_count, status)
                       : npr_fail(status, NPR_NO_MEMORY, "out of memory for reading an image back");
    free(slots);
    const unsigned char *texels = asked ? npr_readback_map(false, status) : NULL;
    for (int i = 0; texels && i < job->read_count; i++) {
        const npr_slot *slot = &job->slots[job->reads[i].slot];
        size_t item = slot->format->floating ? sizeof(float) : 1;
        keep_leading(job->reads[i].data, texels, (size_t)slot->width * (size_t)slot->height,
                     item * (size_t)job->reads[i].channels, item * (size_t)slot->format->channels);
        texels += npr_readback_bytes(slot);
    }
    return texels != NULL;
}

static bool run_job(npr_job *job, npr_status *status) {
    count_readers(job);
    for (npr_pass *pass = job->passes; pass < job->passes + job->pass_count; pass++) {
        if (!pass->is_done && ((reads_back(pass) && !run_ahead_of(job, pass, status)) ||
                               !run_pass(job, pass, status))) {
            return false;
        }
    }
    return !job->read_count || read_results(job, status);
}

/* llvmpipe's threads are woken for each pass while this one still runs, so Linux often puts two on
 * one processor and leaves another idle. They have named themselves once a job has been read back.
 * Whoever chooses their number also chooses their places. */
static void spread_driver_threads(void) {
    static unsigned generation;
    if (generation != npr_context_generation() && !getenv("LP_NUM_THREADS")) {
        npr_spread_threads("llvmpipe-");
    }
    generation = npr_context_generation();
}

bool npr_run(npr_job *job, npr_status *status) {
    if (!npr_context_enter(status)) {
        return false;
    }
    npr_resource_collect();
    bool done = run_job(job, status);
    npr_readback_end();
    if (done && job->read_count) {
        spread_driver_threads();
    }
    npr_pool_trim();
    npr_context_leave();
    return done;
}
