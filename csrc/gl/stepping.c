#include "gl/stepping.h"

#include "gl/context.h"
#include "gl/pool.h"
#include "gl/readback.h"

typedef struct {
    npr_step_images images; /* first, so that a pointer to it leads here */
    const npr_slot *slots[NPR_MAX_OUTPUTS];
    unsigned sent; /* a bit for each output that the step has sent in strips */
} stepping;

/* Memory for a step's outputs. Those that nothing reads are not worked out. */
static bool lay_out(const npr_job *job, const npr_pass *pass, npr_step_images *images) {
    size_t starts[NPR_MAX_OUTPUTS + 1] = {0};
    for (int i = 0; i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        images->wanted |= (unsigned)(slot->readers > 0) << (unsigned)i;
        unsigned whole = (images->wanted | pass->step->workspace) & ~pass->step->sparse;
        starts[i + 1] = starts[i] + (whole >> (unsigned)i & 1U ? npr_slot_bytes(slot) : 0);
    }
    unsigned char *memory = npr_pool_scratch(starts[pass->output_count] + 1);
    for (int i = 0; memory && i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        void *texels = starts[i + 1] > starts[i] ? memory + starts[i] : NULL;
        images->outputs[i] = (npr_image){texels, slot->width, slot->height};
    }
    return memory != NULL;
}

static void send_strip(npr_step_images *images, int output, npr_rect used) {
    stepping *s = (stepping *)images;
    s->sent |= 1U << (unsigned)output;
    if (s->slots[output]->readers) {
        npr_slot_fill(s->slots[output], images->outputs[output].texels, used);
    }
}

static void send_patch(npr_step_images *images, int output, npr_image patch, int left, int top) {
    npr_slot_write(((stepping *)images)->slots[output], patch, left, top);
}

bool npr_run_step(npr_job *job, const npr_pass *pass, unsigned char *texels, npr_status *status) {
    const npr_step *step = pass->step;
    stepping s = {
        .images = {.tiles = pass->tiles.tiles, .send_strip = send_strip, .send_patch = send_patch}};
    for (int i = 0; texels && i < step->input_count; i++) {
        const npr_slot *slot = &job->slots[step->inputs[i]];
        s.images.inputs[i] = (npr_image){texels, slot->width, slot->height};
        texels += npr_readback_bytes(slot);
    }
    for (int i = 0; i < pass->output_count; i++) {
        npr_slot *slot = &job->slots[pass->outputs[i]];
        s.slots[i] = slot;
        if (slot->readers && !npr_slot_realise(slot, status)) {
            return false;
        }
    }
    bool done = (lay_out(job, pass, &s.images) && step->run(step->parameters, &s.images)) ||
                npr_fail(status, NPR_NO_MEMORY, "out of memory for %s", step->label);
    for (int i = 0; done && i < pass->output_count; i++) {
        const npr_image *out = &s.images.outputs[i];
        if (out->texels && !(s.sent >> (unsigned)i & 1U)) {
            send_strip(&s.images, i, (npr_rect){0, 0, out->width, out->height});
        }
    }
    npr_pool_trim_scratch();
    return done && npr_context_check(step->label, status);
}
