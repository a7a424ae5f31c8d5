#include "gl/raster_pass.h"

#include "gl/context.h"
#include "gl/pool.h"

#include <glad/gl.h>

enum { ROW_STEP = NPR_EDGE_ROWS - 1 };

/* Only the edge tiles hold samples; the rest of the texture keeps whatever it had. */
static void upload_edge_samples(const npr_slot *slot, const npr_tile_map *map,
                                const float *texels) {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, slot->width);
    for (int y = 0; y < map->down; y++) {
        const npr_tile *tiles = map->tiles + (size_t)y * (size_t)map->across;
        int top = ROW_STEP * y;
        int rows = slot->height - top < NPR_EDGE_ROWS ? slot->height - top : NPR_EDGE_ROWS;
        for (int x = 0; x < map->across; x++) {
            if (!tiles[x].edge) {
                continue;
            }
            int left = ROW_STEP * x;
            while (x + 1 < map->across && tiles[x + 1].edge) {
                x++;
            }
            int end = ROW_STEP * (x + 1) < slot->width ? ROW_STEP * (x + 1) + 1 : slot->width;
            size_t at = (size_t)y * NPR_EDGE_ROWS * (size_t)slot->width + (size_t)left;
            glTexSubImage2D(GL_TEXTURE_2D, 0, left, top, end - left, rows, GL_RGBA, GL_FLOAT,
                            texels + 4 * at);
        }
    }
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

bool npr_run_raster_pass(const npr_job *job, const npr_pass *pass, npr_status *status) {
    size_t starts[NPR_MAX_OUTPUTS + 1] = {0};
    for (int i = 0; i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        size_t rows =
            (size_t)(i == NPR_EDGE_SAMPLES ? pass->tiles.down * NPR_EDGE_ROWS : slot->height);
        size_t bytes = rows * (size_t)slot->width * (size_t)slot->format->bytes;
        bool is_mixed = i == NPR_ALBEDO && pass->output_count > NPR_MEAN_ALBEDO &&
                        job->slots[pass->outputs[NPR_MEAN_ALBEDO]].texture;
        starts[i + 1] = starts[i] + (slot->texture || is_mixed ? bytes : 0);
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
                                  .glow = texels[NPR_GLOW],
                                  .samples = texels[NPR_SAMPLES],
                                  .edge_samples = texels[NPR_EDGE_SAMPLES]};
    *(pass->output_count == 1 ? &targets.shadow_depth : &targets.surface) = texels[0];
    if (!memory || !npr_rasterise(pass->raster, targets)) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for drawing the scene");
    }
    for (int i = 0; i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        if (!slot->texture) {
            continue;
        }
        glBindTexture(GL_TEXTURE_2D, slot->texture);
        if (i == NPR_EDGE_SAMPLES) {
            upload_edge_samples(slot, &pass->tiles, texels[i]);
        } else {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, slot->width, slot->height, slot->format->layout,
                            slot->format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE, texels[i]);
        }
    }
    return npr_context_check("uploading the scene's samples", status);
}
