/* The steps that the C rasteriser takes in place of OpenGL. */
#include "raster/raster.h"
#include "steps/steps.h"

/* Each row of tiles has a block of runs. Its first patch takes the block over. */
static bool list_patches(const npr_raster *raster, float **blocks, npr_step_images *images) {
    for (int y = 0; y < npr_tiles_in(raster->height); y++) {
        float *texels = blocks[y];
        if (!texels) {
            return false;
        }
        for (npr_edge_run run = {0}; npr_next_edge_run(raster, images->tiles, y, &run);) {
            npr_patch *patch = npr_vector_push(&images->patches, sizeof *patch);
            if (!patch) {
                return false;
            }
            *patch = (npr_patch){{texels, run.columns, run.rows}, run.left, run.top, blocks[y]};
            blocks[y] = NULL;
            texels += 4 * (size_t)run.columns * (size_t)run.rows;
        }
    }
    return true;
}

bool npr_surface_step(const void *parameters, npr_step_images *images) {
    const npr_raster *raster = parameters;
    const npr_image *out = images->outputs;
    bool has_color = images->wanted & (1U << NPR_ALBEDO | 1U << NPR_MEAN_ALBEDO);
    bool has_edges = images->wanted & 1U << NPR_EDGE_SAMPLES;
    int rows = has_edges ? npr_tiles_in(raster->height) : 0;
    float **blocks = (float **)calloc((size_t)rows + 1, sizeof *blocks);
    npr_rect used = {0};
    npr_raster_targets targets = {.tiles = images->tiles,
                                  .used = &used,
                                  .surface = out[NPR_SURFACE].texels,
                                  .extras = out[NPR_EXTRAS].texels,
                                  .triangles = out[NPR_TRIANGLES].texels,
                                  .albedo = has_color ? out[NPR_ALBEDO].texels : NULL,
                                  .mean_albedo = out[NPR_MEAN_ALBEDO].texels,
                                  .emission = out[NPR_EMISSION].texels,
                                  .samples = out[NPR_SAMPLES].texels,
                                  .edge_samples = has_edges ? blocks : NULL};
    bool done = blocks && npr_rasterise(raster, targets) &&
                (!has_edges || list_patches(raster, blocks, images));
    for (int i = 0; i < NPR_MAX_OUTPUTS; i++) {
        int scale = out[i].width == raster->width ? raster->per_side : 1;
        int right = used.right / scale;
        int bottom = used.bottom / scale;
        images->used[i] = (npr_rect){used.left / scale, used.top / scale,
                                     right < out[i].width ? right : out[i].width,
                                     bottom < out[i].height ? bottom : out[i].height};
    }
    for (int y = 0; blocks && y < rows; y++) {
        free(blocks[y]);
    }
    free((void *)blocks);
    return done;
}

bool npr_shadow_map_step(const void *parameters, npr_step_images *images) {
    return npr_rasterise(parameters,
                         (npr_raster_targets){.shadow_depth = images->outputs[0].texels});
}
