/* Finding a texel, fetching it and blending it each wait long for the one before. So each is done
 * for all the points before the next begins, and the processor overlaps their waits. */
#include "image/texel_batch.h"

enum { GROUPS = NPR_BATCH / 8 };
enum { EVEN_SPREAD = 6 }; /* Blending in linear light would differ by under a third of a level. */

typedef uint8_t byte32 __attribute__((vector_size(32)));

/* Eight points. */
typedef struct {
    float8 places[2]; /* u and v, in 0..1 */
    int8 levels;      /* the one that is being read */
    float8 share;     /* of that level */
    float8 coarser;   /* the share of the second level */
    int8 corners[4];  /* where their texels are in the level, and then those texels */
    float8 past[2];   /* how far each is from its first corner, across and down */
    float8 channels[3];
    byte32 first, apart; /* a texel that was read, and the bytes of others that were unlike it */
} group;

NPR_INLINE float4 floor4(float4 v) {
    float4 whole = __builtin_convertvector(__builtin_convertvector(v, int4), float4);
    return whole + __builtin_convertvector(whole > v, float4);
}

/* Brings places into 0..1. */
NPR_INLINE float4 wrapped(float4 places, npr_wrap wrap) {
    const float farthest = 1e9F; /* fits an int */
    places = float4_clamp(places, -farthest, farthest);
    if (wrap == NPR_WRAP_MIRROR) {
        return 1 - float4_abs(places - 2 * floor4(places / 2) - 1);
    }
    return wrap == NPR_WRAP_REPEAT ? places - floor4(places) : float4_clamp(places, 0, 1);
}

/* Along one axis. With `nearest`, a magnified point moves to the middle of its texel. */
NPR_INLINE float4 place_along(const npr_texture *texture, int axis, float4 given,
                              float4 footprints) {
    const float inside = 1 - 1e-7F;
    float4 places = wrapped(given, texture->wrap[axis]);
    if (!texture->nearest) {
        return places;
    }
    float side = (float)(axis ? texture->levels->height : texture->levels->width);
    return (float4)NPR_PICK(footprints > 1, places, (floor4(places * inside * side) + 0.5F) / side);
}

/* Begins the group of the points from `first`. True if any of them is between two levels. */
NPR_INLINE bool begin(const npr_texture *texture, const npr_texel_batch *batch, int first,
                      group *g) {
    float4 details[2];
    float4 places[2][2];
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++, first += 4) {
        float4 footprints = float4_load(batch->footprints + first);
        float4 last = (float4){0} + (float)(texture->level_count - 1);
        details[half] = float4_min(npr_detail_of(footprints), last);
        places[0][half] = place_along(texture, 0, float4_load(batch->u + first), footprints);
        places[1][half] = place_along(texture, 1, float4_load(batch->v + first), footprints);
    }
    float8_join(places[0][0], places[0][1], &g->places[0]);
    float8_join(places[1][0], places[1][1], &g->places[1]);
    float8 detail;
    float8_join(details[0], details[1], &detail);
    g->levels = __builtin_convertvector(detail, int8);
    g->coarser = detail - __builtin_convertvector(g->levels, float8);
    g->share = 1 - g->coarser;
    g->channels[0] = g->channels[1] = g->channels[2] = (float8){0};
    g->apart = (byte32){0};
    int8 is_between = g->coarser > 0;
    return int8_bits(&is_between);
}

NPR_INLINE void find_corners(const npr_texture *texture, group *g) {
    int8 sides[2];
    int8 before[2];
    int8 after[2];
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        int8 side =
            ((int8){0} + (axis ? texture->levels->height : texture->levels->width)) >> g->levels;
        side -= side == 0;
        float8 at = g->places[axis] * __builtin_convertvector(side, float8) + 0.5F;
        int8 next = __builtin_convertvector(at, int8);
        int8 repeats = (int8){0} - (texture->wrap[axis] == NPR_WRAP_REPEAT);
        before[axis] = NPR_PICK(next > 0, next - 1, (side - 1) & repeats);
        after[axis] = NPR_PICK(next < side, next, (side - 1) & ~repeats);
        g->past[axis] = at - __builtin_convertvector(next, float8);
        sides[axis] = side;
    }
    int8 upper = before[1] * sides[0];
    int8 lower = after[1] * sides[0];
    g->corners[0] = upper + before[0];
    g->corners[1] = upper + after[0];
    g->corners[2] = lower + before[0];
    g->corners[3] = lower + after[0];
}

NPR_INLINE void fetch_corners(const npr_texture *texture, group *g) {
#pragma GCC unroll 8
    for (int lane = 0; lane < 8; lane++) {
        const uint8_t *texels = texture->levels[((const int32_t *)&g->levels)[lane]].texels;
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            uint32_t *own = (uint32_t *)&g->corners[i] + lane;
            memcpy(own, texels + 4 * (size_t)*own, sizeof *own);
        }
    }
}

NPR_INLINE void blend_corners(group *g, bool is_first) {
    if (is_first) {
        g->first = (byte32)g->corners[0];
    }
#pragma GCC unroll 4
    for (int i = is_first; i < 4; i++) {
        byte32 own = (byte32)g->corners[i];
        byte32 gap = (byte32)NPR_PICK(own > g->first, own - g->first, g->first - own);
        g->apart |= (byte32)(gap > EVEN_SPREAD);
    }
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++) {
        float8 values[4];
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            values[i] = __builtin_convertvector(g->corners[i] >> 8 * c & UINT8_MAX, float8);
        }
        float8 top = values[0] + (values[1] - values[0]) * g->past[0];
        float8 bottom = values[2] + (values[3] - values[2]) * g->past[0];
        g->channels[c] += (top + (bottom - top) * g->past[1]) * g->share;
    }
}

NPR_INLINE void add_levels(const npr_texture *texture, group *const *groups, int count,
                           bool is_first) {
    for (int i = 0; i < count; i++) {
        find_corners(texture, groups[i]);
    }
    for (int i = 0; i < count; i++) {
        fetch_corners(texture, groups[i]);
    }
    for (int i = 0; i < count; i++) {
        blend_corners(groups[i], is_first);
    }
}

/* Points of one texture. It overwrites the results of up to seven more, which come later. */
NPR_DISPATCHED(sample_run, (batch, first, end), npr_texel_batch *batch, int first, int end) {
    const npr_texture *texture = batch->textures[first];
    group groups[GROUPS];
    group *all[GROUPS];
    group *between[GROUPS];
    int count = 0;
    int between_count = 0;
    for (int at = first; at < end; at += 8, count++) {
        all[count] = between[between_count] = &groups[count];
        between_count += begin(texture, batch, at, &groups[count]);
    }
    add_levels(texture, all, count, true);
    for (int i = 0; i < between_count; i++) {
        between[i]->levels -= between[i]->coarser > 0;
        between[i]->share = between[i]->coarser;
    }
    add_levels(texture, between, between_count, false);
    for (int i = 0; i < count; i++, first += 8) {
        for (int c = 0; c < 3; c++) {
            memcpy(batch->channels[c] + first, &groups[i].channels[c], sizeof(float8));
        }
        int8 is_even = (int8)groups[i].apart == 0;
        memcpy(batch->is_even + first, &is_even, sizeof is_even);
    }
}

void npr_sample_batch(npr_texel_batch *batch) {
    for (int first = 0, end = 0; first < batch->count; first = end) {
        while (end < batch->count && batch->textures[end] == batch->textures[first]) {
            end++;
        }
        sample_run(batch, first, end);
    }
}
