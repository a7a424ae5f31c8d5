/* From a chain to a curve. The chain is cut at its corners, and each piece is smoothed at ever
 * larger scales, for as long as that moves it no more than the pixel grid did. */
#include "trace/chains.h"

#include <string.h>

enum { CORNER_SPAN = 4, FEWEST_DOTS = 3, SHORTEST_RULED = 30, EDGEL_ROUNDS = 4 };
static const float corner_bend = 0.25F; /* 1 - cosine, so about 40 degrees */
static const float round_ratio = 2.2F;  /* of the bends over two spans and one; an arc has 4 */
static const float largest_stride = 18; /* in pixels, at a unit of 1 */
static const float ripple = 0.28F;     /* the largest that is smoothed out, as a share of a stair */
static const float texel_stair = 1.3F; /* in units */
static const float dot_spacing = 1.8F; /* in pixels, at a unit of 1 */

typedef struct {
    npr_dot *dots;
    int32_t last;
    bool wraps;      /* then dots[last] repeats dots[0] */
    bool is_texture; /* One that is seen from close by has stairs as large as its texels. */
} piece;

/* Beyond its ends an open piece goes on as its own image through them, which keeps it straight. */
static inline npr_dot dot_at(const piece *p, int32_t i) {
    if (i >= 0 && i <= p->last) {
        return p->dots[i];
    }
    if (p->wraps) {
        return p->dots[(i % p->last + p->last) % p->last];
    }
    int32_t end = i < 0 ? 0 : p->last;
    int32_t inside = 2 * end - i < 0 ? 0 : 2 * end - i > p->last ? p->last : 2 * end - i;
    return (npr_dot){2 * p->dots[end].x - p->dots[inside].x, 2 * p->dots[end].y - p->dots[inside].y,
                     p->dots[inside].width, 0};
}

static float bend_at(const piece *p, int32_t i, int32_t span) {
    npr_dot a = dot_at(p, i - span);
    npr_dot b = dot_at(p, i);
    npr_dot c = dot_at(p, i + span);
    float agreement = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y);
    return 1 - agreement / (npr_apart(&a, &b) * npr_apart(&b, &c) + 1e-6F);
}

static bool is_corner(const piece *p, int32_t i) {
    float bend = bend_at(p, i, CORNER_SPAN);
    if (bend < corner_bend || (p->wraps && p->last < 4 * CORNER_SPAN)) {
        return false;
    }
    for (int32_t k = 1; k < CORNER_SPAN; k++) {
        if (bend_at(p, i - k, CORNER_SPAN) >= bend || bend_at(p, i + k, CORNER_SPAN) > bend) {
            return false;
        }
    }
    float broad = bend_at(p, i, 2 * CORNER_SPAN);
    return broad < round_ratio * bend && (!p->is_texture || broad > corner_bend);
}

/* The move across the curve that takes out ripples of two strides, and leaves arcs as they are. Its
 * length is put in `width`. */
static npr_dot ripple_at(const piece *p, int32_t i, int32_t stride) {
    npr_dot near[2] = {dot_at(p, i - stride), dot_at(p, i + stride)};
    npr_dot far[2] = {dot_at(p, i - 2 * stride), dot_at(p, i + 2 * stride)};
    float x = (4 * (near[0].x + near[1].x) - far[0].x - far[1].x - 6 * p->dots[i].x) / 16;
    float y = (4 * (near[0].y + near[1].y) - far[0].y - far[1].y - 6 * p->dots[i].y) / 16;
    float chord = npr_apart(&near[0], &near[1]) + 1e-6F;
    float across_x = (near[0].y - near[1].y) / chord;
    float across_y = (near[1].x - near[0].x) / chord;
    float move = x * across_x + y * across_y;
    return (npr_dot){move * across_x, move * across_y, fabsf(move), 0};
}

static void blur_piece(const piece *p, npr_dot *moves) {
    for (int32_t i = 0; i <= p->last; i++) {
        npr_dot before = dot_at(p, i - 1);
        npr_dot after = dot_at(p, i + 1);
        moves[i].x = (before.x + after.x - 2 * p->dots[i].x) / 4;
        moves[i].y = (before.y + after.y - 2 * p->dots[i].y) / 4;
    }
    for (int32_t i = 0; i <= p->last; i++) {
        p->dots[i].x += moves[i].x;
        p->dots[i].y += moves[i].y;
    }
}

static void smooth_piece(const piece *p, float tolerance, int32_t largest, npr_dot *moves) {
    piece moved = {moves, p->last, p->wraps, false};
    for (int32_t stride = 2; stride <= largest && 3 * stride <= p->last; stride *= 2) {
        for (int32_t i = 0; i <= p->last; i++) {
            moves[i] = ripple_at(p, i, stride);
        }
        for (int32_t i = 0; i <= p->last; i++) {
            float round = npr_greater(dot_at(&moved, i - stride / 2).width,
                                      dot_at(&moved, i + stride / 2).width);
            float trust = npr_ramp(2 * tolerance, tolerance, npr_greater(moves[i].width, round));
            p->dots[i].x += trust * moves[i].x;
            p->dots[i].y += trust * moves[i].y;
        }
    }
}

void npr_blur_along(float *values, int32_t count, size_t stride, int radius, float *scratch) {
    for (int round = 0; round < 2; round++) {
        for (int32_t i = 0; i < count; i++) {
            scratch[i] = values[(size_t)i * stride];
        }
        float sum = 0;
        for (int32_t i = 0, low = 0, high = 0; i < count; i++) {
            for (; high < count && high <= i + radius; high++) {
                sum += scratch[high];
            }
            for (; low < i - radius; low++) {
                sum -= scratch[low];
            }
            values[(size_t)i * stride] = sum / (float)(high - low);
        }
    }
}

/* Adds a piece's dots to the curve, on the page and fewer. The first was the last piece's last. */
static bool add_piece(npr_chainer *c, const piece *p, bool is_first) {
    const npr_layer *layer = &c->tracing->layers[c->layer];
    float spacing = dot_spacing * sqrtf(npr_greater(c->tracing->unit, 0.5F)) / layer->cell_x;
    const npr_dot *kept = p->dots;
    for (int32_t i = !is_first; i <= p->last; i++) {
        npr_dot dot = p->dots[i];
        if (i > 0 && i < p->last && npr_apart(kept, &dot) < spacing) {
            continue;
        }
        kept = &p->dots[i];
        dot.x *= layer->cell_x;
        dot.y *= layer->cell_y;
        dot.width *= layer->widest;
        if (!npr_add_dot(&c->curves->dots, dot)) {
            return false;
        }
    }
    return true;
}

/* Turns a loop so that it starts at a corner, if it has one, and opens it there. */
static void start_at_corner(piece *loop, npr_dot *scratch) {
    for (int32_t i = 0; loop->wraps && i < loop->last; i++) {
        if (is_corner(loop, i)) {
            for (int32_t k = 0; k <= loop->last; k++) {
                scratch[k] = dot_at(loop, i + k);
            }
            memcpy(loop->dots, scratch, (size_t)(loop->last + 1) * sizeof *scratch);
            loop->wraps = false;
        }
    }
}

static bool add_pieces(npr_chainer *c, piece whole) {
    const npr_layer *layer = &c->tracing->layers[c->layer];
    npr_dot *scratch = c->scratch.items;
    float stair = whole.is_texture      ? texel_stair * c->tracing->unit
                  : layer->samples == 1 ? 1
                                        : 0.5F;
    int32_t largest = (int32_t)(largest_stride * c->tracing->unit);
    start_at_corner(&whole, scratch);
    int radius = (int)(1.5F + 1.5F * c->tracing->unit / layer->cell_x);
    npr_blur_along(&whole.dots->width, whole.last + 1, sizeof(npr_dot) / sizeof(float), radius,
                   (float *)scratch);
    bool done = true;
    for (int32_t first = 0, end = 0; done && first < whole.last; first = end) {
        end = whole.wraps ? whole.last : first + FEWEST_DOTS;
        while (end < whole.last && (end + FEWEST_DOTS > whole.last || !is_corner(&whole, end))) {
            end++;
        }
        end = end < whole.last ? end : whole.last;
        piece part = {whole.dots + first, end - first, whole.wraps, whole.is_texture};
        bool may_be_straight = !part.wraps && (layer->samples || part.last > SHORTEST_RULED);
        if (!may_be_straight || !npr_straighten(part.dots, part.last, stair)) {
            /* Edgels have a little noise too. */
            for (int round = 0; round < (layer->samples ? 1 : EDGEL_ROUNDS); round++) {
                blur_piece(&part, scratch);
            }
            smooth_piece(&part, ripple * stair, layer->samples || whole.is_texture ? largest : 0,
                         scratch);
        }
        done = add_piece(c, &part, first == 0);
    }
    return done;
}

bool npr_add_curve(npr_chainer *c, bool closed) {
    if (c->chain.count < FEWEST_DOTS) {
        return true;
    }
    bool done = !closed || npr_add_dot(&c->chain, *(npr_dot *)c->chain.items);
    while (done && c->scratch.count < c->chain.count) {
        done = npr_add_dot(&c->scratch, (npr_dot){0});
    }
    size_t first = c->curves->dots.count;
    const npr_layer *layer = &c->tracing->layers[c->layer];
    bool is_texture = !layer->samples && layer->chance == 0 && layer->cell_x == 1;
    done = done &&
           add_pieces(c, (piece){c->chain.items, (int32_t)c->chain.count - 1, closed, is_texture});
    npr_curve *curve = done ? npr_vector_push(&c->curves->curves, sizeof *curve) : NULL;
    if (curve) {
        *curve = (npr_curve){.first = (int32_t)first,
                             .count = (int32_t)(c->curves->dots.count - first),
                             .layer = c->layer,
                             .merging = layer->merging,
                             .closed = closed};
    }
    return curve != NULL;
}
