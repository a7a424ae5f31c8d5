#include "gl/runner.h"

#include "gl/context.h"
#include "gl/fences.h"
#include "gl/pool.h"
#include "gl/raster_pass.h"
#include "image/small_regions.h"
#include "system.h"

#include <glad/gl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void mark(npr_job *job, int slot, int pass) {
    if (slot != NPR_NO_SLOT) {
        job->slots[slot].last_pass = pass;
    }
}

/* A target returns to the pool after its last use, so long chains need few textures. */
static void find_last_uses(npr_job *job) {
    for (int p = 0; p < job->pass_count; p++) {
        const npr_pass *pass = &job->passes[p];
        mark(job, pass->depth, p);
        for (int i = 0; i < pass->output_count; i++) {
            mark(job, pass->outputs[i], p);
        }
        for (int i = 0; pass->tracing && i < pass->tracing->layer_count; i++) {
            mark(job, pass->tracing->layers[i].slot, p);
        }
        for (int d = 0; d < pass->draw_count; d++) {
            for (int i = 0; i < pass->draws[d].binding_count; i++) {
                mark(job, pass->draws[d].bindings[i].slot, p);
            }
        }
    }
    for (int i = 0; i < job->read_count; i++) {
        mark(job, job->reads[i].slot, job->pass_count);
    }
}

static bool realise(npr_slot *slot, npr_status *status) {
    if (slot->resource) {
        slot->texture = npr_resource_upload(slot->resource, status) ? slot->resource->name : 0;
    } else if (!slot->texture) {
        slot->texture = npr_pool_take(slot->format, slot->width, slot->height, status);
    }
    return slot->texture != 0;
}

static const npr_binding *find_binding(const npr_draw *draw, const char *name) {
    for (int i = 0; i < draw->binding_count; i++) {
        if (strcmp(draw->bindings[i].name, name) == 0) {
            return &draw->bindings[i];
        }
    }
    return NULL;
}

/* Every active uniform must be given, so no value can linger from an earlier frame. */
static bool bind_uniforms(npr_job *job, const npr_draw *draw, const npr_program *program,
                          npr_status *status) {
    int unit = 0;
    for (int i = 0; i < program->uniform_count; i++) {
        const npr_uniform *uniform = &program->uniforms[i];
        const npr_binding *binding = find_binding(draw, uniform->name);
        bool sampler = uniform->type == GL_SAMPLER_2D;
        if (!binding || sampler != (binding->slot != NPR_NO_SLOT) ||
            (sampler && unit == NPR_MAX_SAMPLERS)) {
            return npr_fail(status, NPR_BAD_SHADER, "%s: uniform '%s' needs %s", draw->label,
                            uniform->name, sampler ? "a texture" : "a value");
        }
        if (sampler) {
            glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
            if (!realise(&job->slots[binding->slot], status)) {
                return false;
            }
            glBindTexture(GL_TEXTURE_2D, job->slots[binding->slot].texture);
            glUniform1i(uniform->location, unit++);
        } else if (!npr_uniform_set(uniform, binding->values, binding->count, draw->label,
                                    status)) {
            return false;
        }
    }
    return true;
}

static bool bind_vertices(const npr_draw *draw, npr_status *status) {
    for (GLuint i = 0; i < NPR_MAX_ATTRIBUTES; i++) {
        npr_resource *buffer = draw->attributes[i];
        if (!buffer) {
            glDisableVertexAttribArray(i);
            continue;
        }
        if (!npr_resource_upload(buffer, status)) {
            return false;
        }
        glBindBuffer(GL_ARRAY_BUFFER, buffer->name);
        glVertexAttribPointer(i, buffer->width, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(i);
    }
    if (draw->indices) {
        if (!npr_resource_upload(draw->indices, status)) {
            return false;
        }
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, draw->indices->name);
    }
    return true;
}

static void enable(GLenum capability, bool on) {
    (on ? glEnable : glDisable)(capability);
}

static void allow_writes(unsigned outputs, bool depth) {
    for (GLuint i = 0; i < NPR_MAX_DRAWN; i++) {
        GLboolean on = (outputs >> i) & 1U;
        glColorMaski(i, on, on, on, on);
    }
    glDepthMask(depth);
}

static bool draw_region(const npr_region *region, const npr_slot *target, npr_status *status) {
    size_t count = 0;
    npr_square *squares = npr_region_squares(region, target->width, target->height,
                                             npr_context_driver()->max_point, &count);
    if (!squares) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for a pass");
    }
    /* A point is dropped if its middle is outside the viewport, so that takes in whole tiles. */
    glViewport(0, 0, NPR_TILE * npr_tiles_in(target->width),
               NPR_TILE * npr_tiles_in(target->height));
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *squares), squares, GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_POINTS, 0, (GLsizei)count);
    glDeleteBuffers(1, &buffer);
    glViewport(0, 0, target->width, target->height);
    free(squares);
    return true;
}

static bool run_draw(npr_job *job, const npr_pass *pass, const npr_draw *draw, npr_status *status) {
    const npr_program *program = npr_program_get(draw->sources, draw->label, status);
    if (!program) {
        return false;
    }
    glUseProgram(program->name);
    if (!bind_uniforms(job, draw, program, status) || !bind_vertices(draw, status)) {
        return false;
    }
    enable(GL_CULL_FACE, draw->cull != NPR_CULL_NONE);
    glCullFace(draw->cull == NPR_CULL_FRONT ? GL_FRONT : GL_BACK);
    glDisable(GL_BLEND);
    for (int i = 0; draw->blend != NPR_BLEND_NONE && i < pass->output_count; i++) {
        if (job->slots[pass->outputs[i]].format->internal == GL_RGBA8) {
            glEnablei(GL_BLEND, (GLuint)i);
        }
    }
    glBlendEquation(draw->blend == NPR_BLEND_MAX ? GL_MAX : GL_FUNC_ADD);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDepthFunc(draw->write_depth ? GL_LESS : GL_LEQUAL);
    allow_writes(draw->outputs, draw->write_depth);
    if (draw->region.map) {
        if (!draw_region(&draw->region, &job->slots[pass->outputs[0]], status)) {
            return false;
        }
    } else if (draw->indices) {
        uintptr_t offset = (uintptr_t)draw->first * sizeof(GLuint);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer
        glDrawElements(GL_TRIANGLES, draw->count, GL_UNSIGNED_INT, (const void *)offset);
    } else {
        glDrawArrays(GL_TRIANGLES, draw->first, draw->count);
    }
    return npr_context_check(draw->label, status);
}

static bool attach(npr_job *job, GLenum attachment, int index, npr_status *status) {
    GLuint texture = 0;
    if (index != NPR_NO_SLOT) {
        npr_slot *slot = &job->slots[index];
        if (!realise(slot, status)) {
            return false;
        }
        texture = slot->texture;
        glViewport(0, 0, slot->width, slot->height);
    }
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
    return true;
}

static bool bind_outputs(npr_job *job, const npr_pass *pass, npr_status *status) {
    GLenum buffers[NPR_MAX_DRAWN];
    for (int i = 0; i < NPR_MAX_DRAWN; i++) {
        bool used = i < pass->output_count;
        GLenum attachment = GL_COLOR_ATTACHMENT0 + (GLenum)i;
        buffers[i] = used ? attachment : GL_NONE;
        if (!attach(job, attachment, used ? pass->outputs[i] : NPR_NO_SLOT, status)) {
            return false;
        }
    }
    glDrawBuffers(pass->output_count, buffers);
    glReadBuffer(buffers[0]);
    return attach(job, GL_DEPTH_ATTACHMENT, pass->depth, status);
}

/* Outputs that nothing reads are left without a texture, and are not worked out. */
static bool fill_on_cpu(npr_job *job, const npr_pass *pass, npr_status *status) {
    for (int i = 0; i < pass->output_count; i++) {
        npr_slot *slot = &job->slots[pass->outputs[i]];
        if (slot->last_pass > pass - job->passes && !realise(slot, status)) {
            return false;
        }
    }
    return npr_run_raster_pass(job, pass, status);
}

static bool read_texels(npr_job *job, int index, void *texels, npr_status *status) {
    const npr_slot *slot = &job->slots[index];
    npr_pass source = {.outputs = {index}, .output_count = 1, .depth = NPR_NO_SLOT};
    if (!texels) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for reading an image back");
    }
    if (!bind_outputs(job, &source, status)) {
        return false;
    }
    glReadPixels(0, 0, slot->width, slot->height, slot->format->layout,
                 slot->format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE, texels);
    return npr_context_check("reading an image back", status);
}

static size_t bytes_of(const npr_slot *slot) {
    return (size_t)slot->width * (size_t)slot->height * (size_t)slot->format->bytes;
}

static bool has_room(bool done, npr_status *status) {
    return done || npr_fail(status, NPR_NO_MEMORY, "out of memory for tracing lines");
}

static void write_texels(const npr_slot *target, const uint8_t *texels) {
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, target->width, target->height, GL_RGBA,
                    GL_UNSIGNED_BYTE, texels);
}

static bool trace_on_cpu(npr_job *job, const npr_pass *pass, npr_status *status) {
    npr_tracing *tracing = pass->tracing;
    npr_slot *target = &job->slots[pass->outputs[0]];
    size_t starts[NPR_MOST_LAYERS + 1] = {0};
    for (int i = 0; i < tracing->layer_count; i++) {
        starts[i + 1] = starts[i] + bytes_of(&job->slots[tracing->layers[i].slot]);
    }
    /* The lines are drawn over the layers, once those have been traced. */
    size_t bytes = starts[tracing->layer_count];
    uint8_t *texels = npr_pool_scratch(bytes > bytes_of(target) ? bytes : bytes_of(target));
    if (!texels) {
        return has_room(false, status);
    }
    bool done = true;
    for (int i = 0; done && i < tracing->layer_count; i++) {
        npr_layer *layer = &tracing->layers[i];
        layer->texels = texels + starts[i];
        done = read_texels(job, layer->slot, layer->texels, status);
    }
    npr_curves curves = {0};
    done = done && realise(target, status) && has_room(npr_trace(tracing, &curves), status);
    if (done) {
        npr_draw_curves(tracing, &curves, texels);
        write_texels(target, texels);
    }
    npr_free_curves(&curves);
    return done && npr_context_check("uploading traced lines", status);
}

static bool merge_regions_on_cpu(npr_job *job, const npr_pass *pass, npr_status *status) {
    const npr_slot *target = &job->slots[pass->outputs[0]];
    uint8_t *texels = npr_pool_scratch(bytes_of(target));
    if (!read_texels(job, pass->outputs[0], texels, status)) {
        return false;
    }
    if (!npr_merge_small_regions(texels, target->width, target->height, pass->region_pitch)) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for the regions of tone");
    }
    write_texels(target, texels);
    return npr_context_check("uploading the regions of tone", status);
}

static bool find_painted(npr_job *job, const npr_pass *pass, npr_status *status) {
    const npr_slot *target = &job->slots[pass->outputs[0]];
    uint8_t *texels = npr_pool_scratch(bytes_of(target));
    bool done = read_texels(job, pass->outputs[0], texels, status);
    if (done) {
        npr_mark_painted(texels, target->width, target->height, pass->tiles.tiles);
    }
    return done;
}

static bool run_pass(npr_job *job, const npr_pass *pass, npr_status *status) {
    if (pass->raster) {
        return fill_on_cpu(job, pass, status);
    }
    if (pass->tracing) {
        return trace_on_cpu(job, pass, status);
    }
    if (!bind_outputs(job, pass, status)) {
        return false;
    }
    enable(GL_DEPTH_TEST, pass->depth != NPR_NO_SLOT);
    if (pass->clear) {
        allow_writes(~0U, true);
        const float *color = pass->clear_color;
        glClearColor(color[0], color[1], color[2], color[3]);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }
    for (int i = 0; i < pass->draw_count; i++) {
        if (!run_draw(job, pass, &pass->draws[i], status)) {
            return false;
        }
    }
    npr_keep_fence();
    return (!pass->tiles.tiles || find_painted(job, pass, status)) &&
           (pass->region_pitch == 0 || merge_regions_on_cpu(job, pass, status));
}

static void keep_leading(unsigned char *to, const unsigned char *from, size_t count, size_t kept,
                         size_t stride) {
    size_t i = 0;
    /* The common cases copy whole texels, each over the spare bytes of the one before. */
    for (; kept == 3 && stride == 4 && i + 1 < count; i++) {
        memcpy(to + i * 3, from + i * 4, 4);
    }
    for (; kept == 12 && stride == 16 && i + 1 < count; i++) {
        memcpy(to + i * 12, from + i * 16, 16);
    }
    for (; i < count; i++) {
        memcpy(to + i * kept, from + i * stride, kept);
    }
}

/* Drivers are fast only in a target's own layout, so channels are dropped here. */
static bool run_read(npr_job *job, const npr_read *read, npr_status *status) {
    const npr_slot *slot = &job->slots[read->slot];
    const npr_format *format = slot->format;
    size_t count = (size_t)slot->width * (size_t)slot->height;
    size_t item = format->floating ? sizeof(float) : 1;
    size_t stride = item * (size_t)format->channels;
    size_t kept = item * (size_t)read->channels;
    unsigned char *whole = kept == stride ? read->data : npr_pool_scratch(count * stride);
    if (!read_texels(job, read->slot, whole, status)) {
        return false;
    }
    if (kept != stride) {
        keep_leading(read->data, whole, count, kept, stride);
    }
    return true;
}

static bool run_job(npr_job *job, npr_status *status) {
    find_last_uses(job);
    for (int p = 0; p < job->pass_count; p++) {
        double start = job->timed ? npr_seconds() : 0;
        if (!run_pass(job, &job->passes[p], status)) {
            return false;
        }
        npr_pool_trim_scratch();
        if (job->timed) {
            glFinish();
            job->passes[p].seconds = npr_seconds() - start;
        }
        for (npr_slot *slot = job->slots; slot < job->slots + job->slot_count; slot++) {
            if (!slot->resource && slot->last_pass == p) {
                npr_pool_give_back(slot->texture);
            }
        }
    }
    for (int i = 0; i < job->read_count; i++) {
        if (!run_read(job, &job->reads[i], status)) {
            return false;
        }
    }
    return true;
}

bool npr_run(npr_job *job, npr_status *status) {
    if (!npr_context_enter(status)) {
        return false;
    }
    npr_resource_collect();
    bool done = run_job(job, status);
    npr_pool_trim();
    npr_context_leave();
    return done;
}
