/* The steps that the C rasteriser takes in place of OpenGL. Each band is uploaded as soon as it is
 * drawn, while it is still in the cache and the other threads have work. */
#include "raster/raster.h"
#include "steps/steps.h"

#include <stdlib.h>

typedef struct {
    const npr_raster *raster;
    npr_step_images *images;
    float **blocks; /* of edge samples, for each row of tiles; or NULL */
    bool failed;
} sender;

static void send_edge_samples(sender *s, int y) {
    float *texels = s->blocks[y];
    s->failed |= !texels;
    for (npr_edge_run run = {0};
         texels && npr_next_edge_run(s->raster, s->images->tiles, y, &run);) {
        s->images->send_patch(s->images, NPR_EDGE_SAMPLES,
                              (npr_image){texels, run.columns, run.rows}, run.left, run.top);
        texels += 4 * (size_t)run.columns * (size_t)run.rows;
    }
    free(s->blocks[y]);
    s->blocks[y] = NULL;
}

static void send_surface(void *listener, npr_rect samples, bool is_mixed) {
    sender *s = listener;
    for (int i = 0; i < NPR_MAX_OUTPUTS; i++) {
        const npr_image *out = &s->images->outputs[i];
        if (out->texels && (i == NPR_MEAN_ALBEDO) == is_mixed) {
            int scale = out->width == s->raster->width ? s->raster->per_side : 1;
            int right = samples.right / scale;
            npr_rect used = {samples.left / scale, samples.top / scale,
                             right < out->width ? right : out->width, samples.bottom / scale};
            s->images->send_strip(s->images, i, used);
        }
    }
    const int side = 2 * NPR_TILE;
    for (int row = samples.top; s->blocks && !is_mixed && row + 1 < samples.bottom; row += side) {
        send_edge_samples(s, row / side);
    }
}

bool npr_surface_step(const void *parameters, npr_step_images *images) {
    sender s = {.raster = parameters, .images = images};
    const npr_image *out = images->outputs;
    bool has_color = images->wanted & (1U << NPR_ALBEDO | 1U << NPR_MEAN_ALBEDO);
    int rows = npr_tiles_in(s.raster->height);
    if (images->wanted & 1U << NPR_EDGE_SAMPLES) {
        s.blocks = (float **)calloc((size_t)rows, sizeof *s.blocks);
        s.failed = !s.blocks;
    }
    npr_raster_targets targets = {.tiles = images->tiles,
                                  .surface = out[NPR_SURFACE].texels,
                                  .extras = out[NPR_EXTRAS].texels,
                                  .triangles = out[NPR_TRIANGLES].texels,
                                  .albedo = has_color ? out[NPR_ALBEDO].texels : NULL,
                                  .mean_albedo = out[NPR_MEAN_ALBEDO].texels,
                                  .emission = out[NPR_EMISSION].texels,
                                  .samples = out[NPR_SAMPLES].texels,
                                  .edge_samples = s.blocks,
                                  .on_band = send_surface,
                                  .listener = &s};
    bool done = !s.failed && npr_rasterise(s.raster, targets) && !s.failed;
    for (int y = 0; s.blocks && y < rows; y++) {
        free(s.blocks[y]);
    }
    free((void *)s.blocks);
    return done;
}

static void send_shadow_map(void *listener, npr_rect samples, bool is_mixed) {
    npr_step_images *images = listener;
    images->send_strip(images, 0,
                       (npr_rect){0, samples.top, images->outputs[0].width, samples.bottom});
}

bool npr_shadow_map_step(const void *parameters, npr_step_images *images) {
    npr_raster_targets targets = {
        .shadow_depth = images->outputs[0].texels, .on_band = send_shadow_map, .listener = images};
    return npr_rasterise(parameters, targets);
}
