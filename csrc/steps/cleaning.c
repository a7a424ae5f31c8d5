/* The steps that tidy what a shader has found. */
#include "image/image.h"
#include "image/small_regions.h"
#include "image/spots.h"
#include "steps/steps.h"
#include "trace/trace.h"

bool npr_tracing_step(const void *parameters, npr_step_images *images) {
    npr_tracing tracing = *(const npr_tracing *)parameters;
    for (int i = 0; i < tracing.layer_count; i++) {
        tracing.layers[i].texels = images->inputs[i].texels;
        tracing.layers[i].width = images->inputs[i].width;
        tracing.layers[i].height = images->inputs[i].height;
    }
    tracing.width = images->outputs[0].width;
    tracing.height = images->outputs[0].height;
    npr_curves curves = {0};
    npr_image kept = images->inputs[tracing.layer_count];
    bool done = npr_trace(&tracing, &curves) &&
                (!kept.texels || npr_keep_where(&curves, kept.texels, kept.width, kept.height));
    if (done) {
        npr_draw_curves(&tracing, &curves, images->outputs[0].texels);
    }
    npr_free_curves(&curves);
    return done;
}

/* The input, which becomes the output. */
static npr_image in_place(npr_step_images *images) {
    return images->outputs[0] = images->inputs[0];
}

bool npr_small_regions_step(const void *parameters, npr_step_images *images) {
    npr_image out = in_place(images);
    return npr_merge_small_regions(out.texels, out.width, out.height, *(const float *)parameters);
}

bool npr_spots_step(const void *parameters, npr_step_images *images) {
    npr_image out = in_place(images);
    return npr_keep_spots(out.texels, out.width, out.height, *(const float *)parameters);
}

bool npr_hysteresis_step(const void *parameters, npr_step_images *images) {
    npr_image out = in_place(images);
    return npr_hysteresis(out.texels, out.width, out.height);
}
