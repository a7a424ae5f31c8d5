/* A template of boxes is tried at every place, size and tilt. Each box's means come from a
 * summed-area table, and the cheapest tests come first, as in Viola and Jones, "Rapid Object
 * Detection using a Boosted Cascade of Simple Features". The tests are set by hand. */
#include "image/eyes.h"

#include <math.h>
#include <stdlib.h>

enum { COVER, SKIN, GREY, SQUARED_GREY, SKIN_GREY, DEPTH, CHANNELS };

/* A test scores 0 at `fails` and 1 at `passes`. */
typedef struct {
    float fails, passes;
} limits;

static const limits spacings = {9.5F, 12}; /* in pixels; smaller faces cannot be told from noise */
static const float spacing_step = 1.15F, widest_spacing = 0.6F; /* the second of the image's side */
static const float tilts[] = {0, -0.2F, 0.2F};                  /* in radians */

/* A box of the template. Its unit is the spacing of the eyes, from the point between them. */
typedef struct {
    float x, y, width, height;
} box;

static const box cheeks = {0, 0.5F, 1.1F, 0.4F}, bridge = {0, 0, 0.26F, 0.26F};
static const box forehead = {0, -0.55F, 1.1F, 0.3F};
/* Each of these has a mirror image. */
static const box eye = {0.5F, 0, 0.3F, 0.26F}, under_eye = {0.5F, 0.42F, 0.3F, 0.26F};
static const box temple = {1.05F, 0.1F, 0.2F, 0.4F}, beside_head = {2.3F, 0.1F, 0.3F, 0.4F};

typedef struct {
    double (*sums)[CHANNELS]; /* one row and one column larger than the image */
    int width, height;
    float x, y, spacing, tilt;
} placing;

typedef struct {
    bool is_on_page;
    float cover;                           /* the share of the box */
    float skin, grey, squared_grey, depth; /* means over what is covered */
    float skin_grey;                       /* the mean over the skin */
} means;

bool npr_may_be_skin(const uint8_t *rgb) {
    static const float least_hue = -0.15F, most_hue = 0.72F; /* from red at 0 to yellow at 1 */
    static const float least_saturation = 0.08F, most_saturation = 0.76F;
    enum { LEAST_RED = 31, MOST_CHROMA = 142 };
    float red = rgb[0];
    float chroma = red - (float)(rgb[1] < rgb[2] ? rgb[1] : rgb[2]);
    float yellow = (float)(rgb[1] - rgb[2]);
    return red >= LEAST_RED && chroma <= MOST_CHROMA && chroma > least_saturation * red &&
           chroma < most_saturation * red && yellow > least_hue * chroma &&
           yellow < most_hue * chroma;
}

static float scored(float value, limits l) {
    float share = (value - l.fails) / (l.passes - l.fails);
    return share > 1 ? 1 : share > 0 ? share : 0;
}

static int clamped(float edge, int count) {
    return edge<0 ? 0 : edge>(float) count ? count : (int)(edge + 0.5F);
}

/* `side` is -1 for the mirror image of a box, and otherwise 1. */
static means means_in(const placing *p, box b, float side) {
    float x = p->x + (side * b.x - p->tilt * b.y) * p->spacing;
    float y = p->y + (b.y + p->tilt * side * b.x) * p->spacing;
    size_t left = (size_t)clamped(x - b.width * p->spacing / 2, p->width);
    size_t right = (size_t)clamped(x + b.width * p->spacing / 2, p->width);
    size_t top = (size_t)clamped(y - b.height * p->spacing / 2, p->height);
    size_t bottom = (size_t)clamped(y + b.height * p->spacing / 2, p->height);
    size_t stride = (size_t)p->width + 1;
    float sum[CHANNELS];
    for (int k = 0; k < CHANNELS; k++) {
        sum[k] = (float)(p->sums[bottom * stride + right][k] - p->sums[top * stride + right][k] -
                         p->sums[bottom * stride + left][k] + p->sums[top * stride + left][k]);
    }
    float area = (float)((right - left) * (bottom - top));
    float each = sum[COVER] > 0 ? 1 / sum[COVER] : 0;
    return (means){area > 0,
                   area > 0 ? sum[COVER] / area : 0,
                   sum[SKIN] * each,
                   sum[GREY] * each,
                   sum[SQUARED_GREY] * each,
                   sum[DEPTH] * each,
                   sum[SKIN] > 0 ? sum[SKIN_GREY] / sum[SKIN] : 0};
}

/* The root mean square of how far a box's greys are from the skin's, as a share of that. */
static float unevenness(means m, float skin_grey) {
    return sqrtf(fmaxf(m.squared_grey - (2 * m.grey - skin_grey) * skin_grey, 0)) / skin_grey;
}

/* How far behind the eyes a box lies, from -1 to 1 in spacings. Empty space counts as 1. */
static float recession(const placing *p, means m, float eye_depth) {
    return 1 - m.cover + m.cover * fmaxf(fminf((m.depth - eye_depth) / p->spacing, 1), -1);
}

/* Whether the eyes lie in one surface with the cheeks, and that surface is shaped like a head. */
static float shape_score(const placing *p, const means eyes[2], means nose, means lower) {
    static const limits covered = {0.85F, 1}, flush = {0.45F, 0.32F}, turned = {1.3F, 0.9F};
    static const limits rounded = {0.05F, 0.15F}, standing_clear = {0.5F, 0.8F};
    static const limits has_forehead = {0.9F, 0.6F};
    static const float cheek_weight = 0.7F; /* Cheeks lie further from the eyes than the bridge. */
    float depth = (eyes[0].depth + eyes[1].depth) / 2;
    float gap = fmaxf(fabsf(depth - nose.depth), cheek_weight * fabsf(depth - lower.depth));
    float temples = 0;
    float beyond = 0;
    for (int side = -1; side <= 1; side += 2) {
        means own = means_in(p, temple, (float)side);
        temples += own.is_on_page ? recession(p, own, depth) / 2 : 0;
        beyond += recession(p, means_in(p, beside_head, (float)side), depth) / 2;
    }
    means above = means_in(p, forehead, 1);
    return scored(fminf(fminf(eyes[0].cover, eyes[1].cover), nose.cover), covered) *
           scored(above.cover, covered) * scored(recession(p, above, depth), has_forehead) *
           scored(gap / p->spacing, flush) *
           scored(fabsf(eyes[0].depth - eyes[1].depth) / p->spacing, turned) *
           scored(temples, rounded) * scored(beyond, standing_clear);
}

static float face_score(const placing *p) {
    static const limits skin_share = {0.8F, 0.95F}, darker = {0.2F, 0.34F}, alike = {0.55F, 0.75F};
    static const limits skin_in_eye = {0.75F, 0.55F};
    /* These are unevenness over the darkness of the eyes. */
    static const limits clear = {0.65F, 0.45F}, even = {0.36F, 0.22F};
    means lower = means_in(p, cheeks, 1);
    float score = scored(lower.skin * lower.cover, skin_share);
    if (score == 0) {
        return 0;
    }
    const means eyes[2] = {means_in(p, eye, -1), means_in(p, eye, 1)};
    float grey = lower.skin_grey;
    float darkness = 1 - fmaxf(eyes[0].grey, eyes[1].grey) / grey;
    score *= scored(darkness, darker);
    if (score == 0) {
        return 0;
    }
    means nose = means_in(p, bridge, 1);
    float under = fmaxf(unevenness(means_in(p, under_eye, -1), grey),
                        unevenness(means_in(p, under_eye, 1), grey));
    score *= scored(darkness / (1 - fminf(eyes[0].grey, eyes[1].grey) / grey), alike) *
             scored(fmaxf(eyes[0].skin, eyes[1].skin), skin_in_eye) *
             scored(unevenness(nose, grey) / darkness, clear) * scored(under / darkness, clear) *
             scored(unevenness(lower, grey) / darkness, even);
    return score == 0 ? 0 : score * shape_score(p, eyes, nose, lower);
}

static void sum_up(const placing *p, const uint8_t *rgb, const float *depth) {
    size_t stride = (size_t)p->width + 1;
    for (size_t y = 0, i = 0; y < (size_t)p->height; y++) {
        double row[CHANNELS] = {0};
        for (size_t x = 0; x < (size_t)p->width; x++, i++) {
            if (isfinite(depth[i])) {
                const uint8_t *own = rgb + 3 * i;
                double grey = (0.2126 * own[0] + 0.7152 * own[1] + 0.0722 * own[2]) / UINT8_MAX;
                double skin = npr_may_be_skin(own);
                const double adds[CHANNELS] = {1, skin, grey, grey * grey, skin * grey, depth[i]};
                for (int k = 0; k < CHANNELS; k++) {
                    row[k] += adds[k];
                }
            }
            for (int k = 0; k < CHANNELS; k++) {
                p->sums[(y + 1) * stride + x + 1][k] = p->sums[y * stride + x + 1][k] + row[k];
            }
        }
    }
}

/* A quick look at three pixels, which rules most places out: the middle of the cheeks must have a
 * colour of skin, and the middle of each eye must be darker. */
static bool is_worth_trying(const placing *p, const uint8_t *rgb) {
    static const float most_green = 0.9F; /* of an eye, over the cheeks' */
    float across = eye.x * p->spacing;
    float down = p->tilt * across;
    size_t stride = 3 * (size_t)p->width;
    const uint8_t *cheek = rgb + (size_t)(p->y + cheeks.y * p->spacing) * stride + 3 * (size_t)p->x;
    const uint8_t *left = rgb + (size_t)(p->y - down) * stride + 3 * (size_t)(p->x - across);
    const uint8_t *right = rgb + (size_t)(p->y + down) * stride + 3 * (size_t)(p->x + across);
    float darker = most_green * (float)cheek[1];
    return (float)left[1] < darker && (float)right[1] < darker && npr_may_be_skin(cheek);
}

/* Tries the template at its present size, wherever its eyes and cheeks lie on the page. */
static void scan(placing *p, const uint8_t *rgb, npr_eyes *best) {
    enum { STEPS_IN_A_SPACING = 10 };
    int step = p->spacing < spacings.passes ? 1 : (int)ceilf(p->spacing / STEPS_IN_A_SPACING);
    int margin = (int)(eye.x * p->spacing) + 2;
    float size_score = scored(p->spacing, spacings);
    for (int y = margin; y + margin < p->height; y += step) {
        for (int x = margin; x + margin < p->width; x += step) {
            p->x = (float)x + 0.5F;
            p->y = (float)y + 0.5F;
            for (size_t i = 0; i < sizeof tilts / sizeof *tilts; i++) {
                p->tilt = tilts[i];
                float score = is_worth_trying(p, rgb) ? face_score(p) : 0;
                score *= size_score;
                if (score > best->score) {
                    *best = (npr_eyes){score, p->x, p->y, p->spacing};
                }
            }
        }
    }
}

bool npr_find_eyes(const uint8_t *rgb, const float *depth, int width, int height, npr_eyes *best) {
    placing p = {.width = width, .height = height, .spacing = spacings.fails * spacing_step};
    p.sums = calloc(((size_t)width + 1) * ((size_t)height + 1), sizeof *p.sums);
    if (!p.sums) {
        return false;
    }
    sum_up(&p, rgb, depth);
    *best = (npr_eyes){0};
    while (p.spacing < widest_spacing * (float)(width < height ? width : height)) {
        scan(&p, rgb, best);
        p.spacing *= spacing_step;
    }
    free((void *)p.sums);
    return true;
}
