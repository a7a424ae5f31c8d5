/* The kinds of step. Each comment names the type of its parameters. */
#ifndef NPR_STEPS_STEPS_H
#define NPR_STEPS_STEPS_H

#include "steps/step.h"

/* The rasteriser's outputs. With one sample a pixel they end before SAMPLES. */
enum {
    NPR_SURFACE,
    NPR_EXTRAS,
    NPR_TRIANGLES,
    NPR_ALBEDO,
    NPR_EMISSION,
    NPR_SAMPLES,
    NPR_EDGE_SAMPLES,
    NPR_MEAN_ALBEDO
};

/* npr_raster: the visible surface, or a shadow map. */
bool npr_surface_step(const void *parameters, npr_step_images *images);
bool npr_shadow_map_step(const void *parameters, npr_step_images *images);

/* npr_tracing: from layers of edges to lines. */
bool npr_tracing_step(const void *parameters, npr_step_images *images);

/* A float, the pitch: see image/small_regions.h. */
bool npr_small_regions_step(const void *parameters, npr_step_images *images);

/* A float, the widest spot: see image/spots.h. */
bool npr_spots_step(const void *parameters, npr_step_images *images);

/* It has none: see npr_hysteresis in image/image.h. */
bool npr_hysteresis_step(const void *parameters, npr_step_images *images);

#endif
