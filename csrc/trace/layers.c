/* Traces a layer's strongest edges first, so that they run on through junctions. */
#include "parallel.h"
#include "trace/chains.h"

#include <string.h>

enum { WEIGHT_BYTE = 2, GRADES = 256 };

typedef struct {
    int32_t x, y;
    uint8_t grade; /* 0 for the strongest */
} seed;

static uint8_t strength_of(const npr_layer *layer, const uint8_t *texel) {
    uint8_t most = texel[WEIGHT_BYTE];
    for (int i = 0; layer->samples && i < 4; i++) {
        most = texel[i] > most ? texel[i] : most;
    }
    return most;
}

/* Most of a layer is empty, so it is passed several texels at a time. */
static int next_texel(const uint8_t *row, int x, int width) {
    for (uint64_t pairs[4]; x + 8 <= width; x += 8) {
        memcpy(pairs, row + 4 * (size_t)x, sizeof pairs);
        if (pairs[0] | pairs[1] | pairs[2] | pairs[3]) {
            break;
        }
    }
    return x;
}

static bool find_seeds(const npr_layer *layer, npr_vector *seeds) {
    for (int y = 0; y < layer->height; y++) {
        const uint8_t *row = layer->texels + 4 * (size_t)y * (size_t)layer->width;
        for (int x = 0; x < layer->width; x++) {
            x = x % 8 ? x : next_texel(row, x, layer->width);
            uint8_t strength = x < layer->width ? strength_of(layer, row + 4 * (size_t)x) : 0;
            if (!strength) {
                continue;
            }
            seed *slot = npr_vector_push(seeds, sizeof *slot);
            if (!slot) {
                return false;
            }
            *slot = (seed){x, y, (uint8_t)(UINT8_MAX - strength)};
        }
    }
    return true;
}

/* A counting sort. The caller frees the result, which is NULL for want of memory. */
static seed *by_grade(const seed *seeds, size_t count) {
    size_t starts[GRADES + 1] = {0};
    seed *sorted = calloc(count + 1, sizeof *sorted);
    for (size_t i = 0; i < count; i++) {
        starts[seeds[i].grade + 1]++;
    }
    for (int grade = 0; grade < GRADES; grade++) {
        starts[grade + 1] += starts[grade];
    }
    for (size_t i = 0; sorted && i < count; i++) {
        sorted[starts[seeds[i].grade]++] = seeds[i];
    }
    return sorted;
}

typedef struct {
    const npr_tracing *tracing;
    npr_curves found[NPR_MOST_LAYERS];
    bool done[NPR_MOST_LAYERS];
} work;

static void trace_layer(void *shared, int32_t layer) {
    work *w = shared;
    const npr_layer *own = &w->tracing->layers[layer];
    npr_curves found = {0}; /* apart from the other threads', as it is written all the time */
    npr_chainer chainer = {.tracing = w->tracing, .layer = layer, .curves = &found};
    npr_vector seeds = {0};
    seed *sorted = find_seeds(own, &seeds) ? by_grade(seeds.items, seeds.count) : NULL;
    bool done = sorted != NULL;
    for (size_t i = 0; done && i < seeds.count; i++) {
        done = (own->samples ? npr_follow_cracks : npr_follow_edgels)(&chainer, sorted[i].x,
                                                                      sorted[i].y);
    }
    free(sorted);
    free(seeds.items);
    free(chainer.chain.items);
    free(chainer.scratch.items);
    w->found[layer] = found;
    w->done[layer] = done;
}

static bool append(npr_curves *curves, npr_curves *more) {
    for (size_t i = 0; i < more->curves.count; i++) {
        ((npr_curve *)more->curves.items)[i].first += (int32_t)curves->dots.count;
    }
    return npr_vector_extend(&curves->dots, &more->dots, sizeof(npr_dot)) &&
           npr_vector_extend(&curves->curves, &more->curves, sizeof(npr_curve));
}

bool npr_trace(const npr_tracing *tracing, npr_curves *curves) {
    work w = {.tracing = tracing};
    npr_parallel_for(tracing->layer_count, trace_layer, &w);
    bool done = true;
    for (int i = 0; i < tracing->layer_count; i++) {
        done = done && w.done[i] && append(curves, &w.found[i]);
        npr_free_curves(&w.found[i]);
    }
    return done && npr_drop_specks(tracing, curves) && npr_shape_curves(tracing, curves);
}
