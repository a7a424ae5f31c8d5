#include "gl/raster_pass.h"

#include "gl/context.h"
#include "gl/pool.h"

#include <glad/gl.h>
#include <stdlib.h>

/* Only the edge tiles hold samples; the rest of the texture keeps whatever it had. */
static bool upload_edge_samples(const npr_pass *pass, float *const *blocks) {
    for (int y = 0; y < pass->tiles.down; y++) {
        const float *texels = blocks[y];
        if (!texels) {
            return false;
        }
        for (npr_edge_run run = {0}; npr_next_edge_run(pass->raster, pass->tiles.tiles, y, &run);) {
            glTexSubImage2D(GL_TEXTURE_2D, 0, run.left, run.top, run.columns, run.rows, GL_RGBA,
                            GL_FLOAT, texels);
            texels += 4 * (size_t)run.columns * (size_t)run.rows;
        }
    }
    return true;
}

static bool has_texture(const npr_job *job, const npr_pass *pass, int output) {
    return output < pass->output_count && job->slots[pass->outputs[output]].texture;
}

static bool fill_textures(const npr_job *job, const npr_pass *pass, float **edge_samples) {
    size_t starts[NPR_MAX_OUTPUTS + 1] = {0};
    for (int i = 0; i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        size_t bytes = (size_t)slot->height * (size_t)slot->width * (size_t)slot->format->bytes;
        bool is_mixed = i == NPR_ALBEDO && has_texture(job, pass, NPR_MEAN_ALBEDO);
        starts[i + 1] =
            starts[i] + ((slot->texture && i != NPR_EDGE_SAMPLES) || is_mixed ? bytes : 0);
    }
    unsigned char *memory = npr_pool_scratch(starts[pass->output_count] + 1);
    void *texels[NPR_MAX_OUTPUTS] = {0};
    for (int i = 0; memory && i < pass->output_count; i++) {
        texels[i] = starts[i + 1] > starts[i] ? memory + starts[i] : NULL;
    }
    npr_raster_targets targets = {.tiles = pass->tiles.tiles,
                                  .extras = texels[NPR_EXTRAS],
                                  .triangles = texels[NPR_TRIANGLES],
                                  .albedo = texels[NPR_ALBEDO],
                                  .mean_albedo = texels[NPR_MEAN_ALBEDO],
                                  .emission = texels[NPR_EMISSION],
                                  .samples = texels[NPR_SAMPLES],
                                  .edge_samples = edge_samples};
    *(pass->output_count == 1 ? &targets.shadow_depth : &targets.surface) = texels[0];
    if (!memory || !npr_rasterise(pass->raster, targets)) {
        return false;
    }
    bool done = true;
    for (int i = 0; done && i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        if (!slot->texture) {
            continue;
        }
        glBindTexture(GL_TEXTURE_2D, slot->texture);
        if (i == NPR_EDGE_SAMPLES) {
            done = edge_samples && upload_edge_samples(pass, edge_samples);
        } else {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, slot->width, slot->height, slot->format->layout,
                            slot->format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE, texels[i]);
        }
    }
    return done;
}

bool npr_run_raster_pass(const npr_job *job, const npr_pass *pass, npr_status *status) {
    float **edge_samples = NULL;
    if (has_texture(job, pass, NPR_EDGE_SAMPLES)) {
        edge_samples = (float **)calloc((size_t)pass->tiles.down, sizeof *edge_samples);
    }
    bool done = fill_textures(job, pass, edge_samples);
    for (int y = 0; edge_samples && y < pass->tiles.down; y++) {
        free(edge_samples[y]);
    }
    free((void *)edge_samples);
    return done ? npr_context_check("uploading the scene's samples", status)
                : npr_fail(status, NPR_NO_MEMORY, "out of memory for drawing the scene");
}
