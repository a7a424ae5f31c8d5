/* Drops the faces that cannot be seen, and finds the samples that each of the rest may cover. It
 * takes four at a time, with a face in each lane. A branch would be mispredicted for every other
 * face of a dense mesh. */
#include "raster/band.h"

#include <math.h>

static const float large_extent = 40; /* pixels, summed over both axes of two edges */

/* One coordinate of the faces' three corners. */
typedef struct {
    float4 at[3];
} corners;

/* The samples that the faces may cover along one axis, ends included. */
typedef struct {
    int4 first, last;
} span;

NPR_INLINE int4 int4_max(int4 a, int4 b) {
    return NPR_PICK(a > b, a, b);
}

NPR_INLINE int4 ceiling_within(float4 v, int low, int high) {
    v = float4_clamp(v, (float)low, (float)high);
    int4 whole = __builtin_convertvector(v, int4);
    return whole - (__builtin_convertvector(whole, float4) < v);
}

/* A face that passes `behind` the eye may cover all `count` of them. */
NPR_INLINE span span_of(const npr_stage *stage, corners c, int4 behind, int count) {
    const float slack = 1.0F / 128; /* above the rounding error of a spot */
    float per_side = (float)stage->raster.per_side;
    float4 low = (float4_min(float4_min(c.at[0], c.at[1]), c.at[2]) - stage->origin) * per_side;
    float4 high = (float4_max(float4_max(c.at[0], c.at[1]), c.at[2]) - stage->origin) * per_side;
    int4 last = -ceiling_within(-high - slack, 1 - count, 1);
    return (span){ceiling_within(low - slack, 0, count) & ~behind,
                  NPR_PICK(behind, (int4){0} + count - 1, last)};
}

NPR_INLINE int4 has_samples(span across, span down) {
    return (across.first <= across.last) & (down.first <= down.last);
}

/* By one sample each way, where `chosen`. */
NPR_INLINE span widened(span s, int4 chosen, int count) {
    return (span){s.first + (chosen & (s.first > 0)), s.last - (chosen & (s.last < count - 1))};
}

/* How far the longest side runs along an axis. */
NPR_INLINE float4 longest_side(corners c) {
    return float4_max(float4_max(float4_abs(c.at[1] - c.at[0]), float4_abs(c.at[2] - c.at[1])),
                      float4_abs(c.at[0] - c.at[2]));
}

NPR_INLINE void load_corners(const npr_spot *spots, const int32_t *const *faces, corners *x,
                             corners *y) {
    typedef int64_t pairs __attribute__((vector_size(16)));
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        int64_t own[4];
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++) {
            memcpy(&own[i], &spots[faces[i][k]], sizeof *own);
        }
        float4 low = (float4)(pairs){own[0], own[1]};
        float4 high = (float4)(pairs){own[2], own[3]};
        x->at[k] = NPR_SHUFFLE(low, high, 0, 2, 4, 6);
        y->at[k] = NPR_SHUFFLE(low, high, 1, 3, 5, 7);
    }
}

/* A bit for each face, and its box. */
typedef struct {
    unsigned seen, back, large, thin;
    float4 boxes[4];
} verdicts;

NPR_INLINE verdicts judge(const npr_stage *stage, corners x, corners y, bool hide_backs) {
    int4 is_behind[3];
    for (int k = 0; k < 3; k++) {
        is_behind[k] = ~(x.at[k] <= INFINITY);
    }
    int4 behind = is_behind[0] | is_behind[1] | is_behind[2];
    span across = span_of(stage, x, behind, stage->columns);
    span down = span_of(stage, y, behind, stage->rows);
    float4 sides[2][2] = {{x.at[1] - x.at[0], y.at[1] - y.at[0]},
                          {x.at[2] - x.at[0], y.at[2] - y.at[0]}};
    float4 extent = float4_abs(sides[0][0]) + float4_abs(sides[0][1]) + float4_abs(sides[1][0]) +
                    float4_abs(sides[1][1]);
    float4 ahead = sides[0][0] * sides[1][1];
    float4 twice_area = ahead - sides[0][1] * sides[1][0];
    /* Only clear cases are decided here; band.c decides the rest exactly. */
    int4 back = twice_area > 2e-3F * extent + 1e-4F * float4_abs(ahead);
    int4 thin = {0};
    if (stage->raster.pixel_pitch > 0) {
        float4 length = float4_max(longest_side(x), longest_side(y));
        int4 samples = int4_max(across.last - across.first, down.last - down.first) + 1;
        float4 wide = float4_abs(twice_area) / length;
        thin = (length >= NPR_SHORTEST_WIRE) & (wide < 1) & (NPR_SLENDER * wide < length) &
               ((samples >= (int)NPR_SHORTEST_WIRE) | has_samples(across, down));
        across = widened(across, thin, stage->columns);
        down = widened(down, thin, stage->rows);
    }
    int4 seen = has_samples(across, down) & ~(is_behind[0] & is_behind[1] & is_behind[2]) &
                ~(back & -(int32_t)hide_backs);
    verdicts found = {
        int4_bits(seen),
        int4_bits(back),
        int4_bits(~(extent < large_extent)),
        int4_bits(thin),
        {(float4)across.first, (float4)down.first, (float4)across.last, (float4)down.last}};
    float4_transpose(found.boxes);
    return found;
}

NPR_DISPATCHED(cull, (shared, spots, batch, first, count, kept), const npr_stage *shared,
               const npr_spot *spots, int32_t batch, int32_t first, int32_t *count,
               npr_entry *kept) {
    const npr_stage stage = *shared;
    const bool hide_backs = stage.raster.batches[batch].cull;
    npr_entry *next = kept;
    for (int32_t end = first + *count; first < end; first += 4) {
        const int32_t *faces[4];
        for (int i = 0; i < 4; i++) {
            faces[i] = stage.raster.faces + 3 * (size_t)npr_lesser(first + i, end - 1);
        }
        corners x;
        corners y;
        load_corners(spots, faces, &x, &y);
        verdicts found = judge(&stage, x, y, hide_backs);
        found.seen &= (1U << (unsigned)npr_lesser(end - first, 4)) - 1;
#pragma GCC unroll 4
        for (unsigned i = 0; i < 4; i++) {
            *next = (npr_entry){.vertices = {faces[i][0], faces[i][1], faces[i][2]},
                                .batch = (uint32_t)batch,
                                .back = found.back >> i & 1U,
                                .large = found.large >> i & 1U,
                                .thin = found.thin >> i & 1U};
            memcpy(&next->box, &found.boxes[i], sizeof next->box);
            next += found.seen >> i & 1U;
        }
    }
    *count = (int32_t)(next - kept);
}

int32_t npr_cull(const npr_stage *stage, const npr_spot *spots, int32_t batch, int32_t first,
                 int32_t count, npr_entry *kept) {
    cull(stage, spots, batch, first, &count, kept);
    return count;
}
