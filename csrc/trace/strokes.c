/* Gives curves the widths of a pen's strokes. */
#include "trace/neighbours.h"

static const float touching = 1.6F;      /* pixels from an end to a line that it joins */
static const float full_crack = 0.3F;    /* of the widest: a thinner crack counts for less length */
static const float sliver = 1.2F;        /* pixels: the width of a loop that holds nothing */
static const float stubbiest = 0.25F;    /* a width over its curve's length: more would be a bead */
static const float tip_width = 0.12F;    /* of a free end, as a share */
static const float thinnest = 0.4F;      /* units: what a crowded line keeps */
static const float faintest_line = 0.6F; /* pixels: the same, in a small picture */
static const float taper_units = 5, taper_widths = 3; /* a taper's length is the sum */

static float length_of(const npr_curve *curve, const npr_dot *dots) {
    float length = 0;
    for (int32_t i = 1; i < curve->count; i++) {
        length += npr_apart(&dots[i - 1], &dots[i]);
    }
    return length;
}

static bool is_free(const npr_tracing *t, const npr_curves *curves, const npr_neighbours *grid,
                    const npr_curve *curve, int32_t i) {
    const npr_dot *dot = (const npr_dot *)curves->dots.items + i;
    float reach = touching * t->layers[curve->layer].cell_x;
    float inset = npr_lesser(npr_lesser(dot->x, (float)t->width - dot->x),
                             npr_lesser(dot->y, (float)t->height - dot->y));
    /* A fold's end is too uncertain to join anything, and its taper would come and go. */
    const npr_layer *layer = &t->layers[curve->layer];
    bool is_coarse = !layer->samples && layer->chance == 0 && layer->cell_x > 1.5F;
    return !curve->closed && inset >= reach &&
           (is_coarse || !npr_touches(curves, grid, curve, i, reach, curve->layer));
}

/* A curve is judged by its length and its strength together, and more mildly if it joins others. */
static void fade(const npr_tracing *t, npr_curve *curve, npr_dot *dots) {
    const npr_layer *layer = &t->layers[curve->layer];
    float full = layer->widest * (layer->samples ? full_crack : 1) + 1e-6F;
    float length = 0;
    float ink = 0;
    float counted = 0;
    float area = 0; /* doubled */
    for (int32_t i = 1; i < curve->count; i++) {
        float step = npr_apart(&dots[i - 1], &dots[i]);
        length += step;
        area += (dots[i - 1].x - dots->x) * (dots[i].y - dots->y) -
                (dots[i].x - dots->x) * (dots[i - 1].y - dots->y);
        ink += step * dots[i].width;
        counted += step * npr_lesser(dots[i].width / full, 1);
    }
    float loose = (float)(curve->free[0] + curve->free[1]) / 2;
    /* A loop with nothing inside is a dash, drawn there and back. */
    float loop = fabsf(area) < sliver * length ? 2 : 0.5F;
    float least = !layer->samples ? 0.6F : curve->closed ? loop : 0;
    float needed = layer->shortest * npr_greater(loose, least);
    float shown = npr_ramp(0.4F * needed, 1.7F * needed + 1e-6F, counted);
    for (int32_t i = 0; i < curve->count; i++) {
        dots[i].width = npr_lesser(shown * dots[i].width, stubbiest * length);
    }
    curve->rank = shown * ink / sqrtf(length + 1e-6F);
}

/* One edgel's chance says little, so it is pooled with those along its curve, and a long curve is
 * trusted more than a short one. */
static void weigh(const npr_layer *layer, npr_curve *curve, npr_dot *dots, float *scratch) {
    enum { POOLED_DOTS = 8 };     /* to each side */
    const float faintest = 0.55F; /* of the layer's chance */
    const float surest = 2.4F;
    float length = length_of(curve, dots);
    npr_blur_along(&dots->width, curve->count, sizeof *dots / sizeof(float), POOLED_DOTS, scratch);
    float trust = length / (length + layer->shortest) / (layer->chance * layer->widest + 1e-6F);
    for (int32_t i = 0; i < curve->count; i++) {
        curve->rank += trust * dots[i].width;
        float sureness = npr_ramp(faintest, surest, trust * dots[i].width);
        dots[i].width = layer->widest * sureness * (2 - sureness);
    }
}

bool npr_drop_specks(const npr_tracing *tracing, npr_curves *curves) {
    npr_arena arena = {0};
    npr_neighbours grid;
    float cell = 1;
    for (int i = 0; i < tracing->layer_count; i++) {
        cell = npr_greater(cell, tracing->layers[i].cell_x);
    }
    float *scratch = NPR_NEW(&arena, float, curves->dots.count);
    bool done = scratch && npr_find_neighbours(curves, 2 * touching * cell, &arena, &grid);
    npr_curve *all = curves->curves.items;
    for (npr_curve *c = all; done && c < all + curves->curves.count; c++) {
        c->free[0] = is_free(tracing, curves, &grid, c, c->first);
        c->free[1] = is_free(tracing, curves, &grid, c, c->first + c->count - 1);
        npr_dot *dots = (npr_dot *)curves->dots.items + c->first;
        if (tracing->layers[c->layer].chance > 0) {
            weigh(&tracing->layers[c->layer], c, dots, scratch);
        } else {
            fade(tracing, c, dots);
        }
    }
    npr_arena_free(&arena);
    return done;
}

static void taper(const npr_curve *curve, npr_dot *dots, float unit) {
    float length = length_of(curve, dots);
    float walked = 0;
    for (int32_t i = 0; i < curve->count; i++) {
        walked += i ? npr_apart(&dots[i - 1], &dots[i]) : 0;
        float from_end = npr_lesser(curve->free[0] ? walked : INFINITY,
                                    curve->free[1] ? length - walked : INFINITY);
        float reach = npr_lesser(0.45F * length, taper_units * unit + taper_widths * dots[i].width);
        float tip = npr_ramp(reach + 1e-6F, 0, from_end);
        dots[i].width *= 1 - (1 - tip_width) * tip * tip;
    }
}

/* A line that is thinned on one side keeps its other edge where it was. */
static void fit_into(const npr_curve *curve, npr_dot *dots, const npr_spacing *spacings,
                     float unit) {
    npr_dot before = dots[0];
    for (int32_t i = 0; i < curve->count; i++) {
        npr_dot here = dots[i];
        const npr_dot *after = i + 1 < curve->count ? &dots[i + 1] : &here;
        float shift = here.width * (spacings[i].left - spacings[i].right) / 4;
        shift /= npr_apart(&before, after) + 1e-6F;
        dots[i].x += shift * (after->y - before.y);
        dots[i].y -= shift * (after->x - before.x);
        float fitted = here.width * (spacings[i].left + spacings[i].right) / 2;
        dots[i].width =
            spacings[i].kept *
            npr_greater(fitted,
                        npr_lesser(here.width, npr_greater(thinnest * unit, faintest_line)));
        before = here;
    }
}

bool npr_shape_curves(const npr_tracing *tracing, npr_curves *curves) {
    const npr_curve *all = curves->curves.items;
    npr_dot *dots = curves->dots.items;
    for (const npr_curve *c = all; c < all + curves->curves.count; c++) {
        if (c->free[0] || c->free[1]) {
            taper(c, dots + c->first, tracing->unit);
        }
    }
    npr_spacing *spacings = calloc(curves->dots.count + 1, sizeof *spacings);
    bool done = spacings && npr_find_spacing(curves, tracing->spaced ? tracing->unit : 0, spacings);
    for (const npr_curve *c = all; done && c < all + curves->curves.count; c++) {
        fit_into(c, dots + c->first, spacings + c->first, tracing->unit);
    }
    free(spacings);
    return done;
}
