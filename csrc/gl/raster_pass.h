/* A pass that the C rasteriser fills in place of OpenGL. */
#ifndef NPR_GL_RASTER_PASS_H
#define NPR_GL_RASTER_PASS_H

#include "gl/runner.h"

/* The order of its outputs. With one sample a pixel they end before SAMPLES. A pass
 * with just one output is a shadow map. */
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

/* Fills those outputs that have a texture. */
bool npr_run_raster_pass(const npr_job *job, const npr_pass *pass, npr_status *status);

#endif
