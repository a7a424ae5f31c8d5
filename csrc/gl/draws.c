#include "gl/draws.h"

#include "gl/context.h"
#include "gl/fences.h"

#include <glad/gl.h>
#include <stdlib.h>
#include <string.h>

enum { STRIP_PIXELS = 1 << 21 }; /* which the slowest shader fills in under a second */

/* Bindings come nearly in the program's own order, so the search starts at the uniform's number. */
static const npr_binding *find_binding(const npr_draw *draw, const char *name, int number) {
    for (int i = 0; i < draw->binding_count; i++) {
        const npr_binding *binding = &draw->bindings[(number + i) % draw->binding_count];
        if (strcmp(binding->name, name) == 0) {
            return binding;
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
        const npr_binding *binding = find_binding(draw, uniform->name, i);
        bool sampler = uniform->is_texture;
        if (!binding || sampler != (binding->slot != NPR_NO_SLOT) ||
            (sampler && unit == NPR_MAX_SAMPLERS)) {
            return npr_fail(status, NPR_BAD_SHADER, "%s: uniform '%s' needs %s", draw->label,
                            uniform->name, sampler ? "a texture" : "a value");
        }
        if (sampler) {
            glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
            if (!npr_slot_realise(&job->slots[binding->slot], status)) {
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

/* Those of a draw's region, if it has one. */
typedef struct {
    npr_square *items;
    size_t count;
} squares;

static bool find_squares(const npr_region *region, const npr_slot *target, squares *found,
                         npr_status *status) {
    if (region->map) {
        found->items = npr_region_squares(region, target->width, target->height,
                                          npr_context_driver()->max_point, &found->count);
    }
    return !region->map || found->items ||
           npr_fail(status, NPR_NO_MEMORY, "out of memory for a pass");
}

static void draw_squares(squares all, const npr_slot *target) {
    /* A point is dropped if its middle is outside the viewport, so that takes in whole tiles. */
    glViewport(0, 0, NPR_TILE * npr_tiles_in(target->width),
               NPR_TILE * npr_tiles_in(target->height));
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(all.count * sizeof *all.items), all.items,
                 GL_STREAM_DRAW);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawArrays(GL_POINTS, 0, (GLsizei)all.count);
    glDeleteBuffers(1, &buffer);
    glViewport(0, 0, target->width, target->height);
}

static bool set_up(npr_job *job, const npr_pass *pass, const npr_draw *draw, npr_status *status) {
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
    return true;
}

/* It has been set up. */
static bool run_draw(const npr_draw *draw, squares within, const npr_slot *target,
                     npr_status *status) {
    allow_writes(draw->outputs, draw->write_depth);
    if (draw->region.map) {
        draw_squares(within, target);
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
        if (!npr_slot_realise(slot, status)) {
            return false;
        }
        texture = slot->texture;
        glViewport(0, 0, slot->width, slot->height);
    }
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture, 0);
    return true;
}

bool npr_bind_outputs(npr_job *job, const npr_pass *pass, npr_status *status) {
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

static bool wait_for_driver(const npr_job *job, npr_status *status) {
    npr_keep_fence();
    glFinish();
    return npr_job_goes_on(job, status);
}

/* A mesh is not cut up, as each strip would transform all its vertices again. */
static bool draw_in_strips(npr_job *job, const npr_draw *draw, squares within,
                           const npr_slot *target, npr_status *status) {
    bool is_mesh = draw->attributes[0] != NULL;
    int rows = is_mesh ? target->height : STRIP_PIXELS / target->width;
    bool done = true;
    glEnable(GL_SCISSOR_TEST);
    for (int top = 0; done && top < target->height; top += rows) {
        glScissor(0, top, target->width, rows);
        done = run_draw(draw, within, target, status) && wait_for_driver(job, status);
    }
    glDisable(GL_SCISSOR_TEST);
    return done;
}

/* In the middle of a pass, an upload would make llvmpipe flush with a fence that is not kept. */
static bool upload_inputs(npr_job *job, const npr_pass *pass, npr_status *status) {
    bool done = true;
    for (int i = 0; done && i < pass->input_count; i++) {
        npr_slot *slot = &job->slots[pass->inputs[i]];
        done = !slot->texels || npr_slot_realise(slot, status);
    }
    return done;
}

static void clear(const npr_pass *pass) {
    if (pass->clear) {
        allow_writes(~0U, true);
        const float *color = pass->clear_color;
        glClearColor(color[0], color[1], color[2], color[3]);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }
}

/* When llvmpipe learns that a texture which is still being drawn will be read, it sends off what
 * it has so far, with a fence that is not kept. It learns that only at a draw. So before a pass's
 * clear there is a draw of nothing, and before its later draws the fence is kept. */
static void begin_draw(const npr_pass *pass, const npr_draw *draw) {
    bool is_mesh = draw->attributes[0] != NULL;
    if (draw == pass->draws) {
        if (!is_mesh && pass->clear) {
            glDrawArrays(GL_TRIANGLES, 0, 1);
        }
        clear(pass);
    } else if (!is_mesh) {
        npr_keep_fence();
    }
}

bool npr_draw_pass(npr_job *job, const npr_pass *pass, npr_status *status) {
    if (!upload_inputs(job, pass, status) || !npr_bind_outputs(job, pass, status)) {
        return false;
    }
    enable(GL_DEPTH_TEST, pass->depth != NPR_NO_SLOT);
    if (!pass->draw_count) {
        clear(pass);
    }
    const npr_slot *target = &job->slots[pass->output_count ? pass->outputs[0] : pass->depth];
    bool is_cut = job->paced && (int64_t)target->width * target->height > STRIP_PIXELS;
    for (const npr_draw *draw = pass->draws; draw < pass->draws + pass->draw_count; draw++) {
        /* These come first, as llvmpipe may then make us wait until the last pass is drawn. */
        squares within = {0};
        bool done =
            find_squares(&draw->region, target, &within, status) && set_up(job, pass, draw, status);
        if (done) {
            begin_draw(pass, draw);
            done = is_cut ? draw_in_strips(job, draw, within, target, status)
                          : run_draw(draw, within, target, status);
        }
        free(within.items);
        if (!done) {
            return false;
        }
    }
    npr_keep_fence();
    return true;
}
