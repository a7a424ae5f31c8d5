/* A wire is whatever is thinner than a pixel. It falls between the samples here and there, and
 * would be drawn as dots. So each of its faces follows its longest side, and takes the nearest
 * sample wherever those on both sides lie well behind it. shaders/frame/wires.geom does the
 * same through OpenGL. */
#include "raster/triangle.h"

/* `at` is a column and a row. What lies outside the band is in nobody's way. */
static float depth_at(const npr_band *b, const npr_box *held, const int *at) {
    bool is_held =
        at[0] >= held->left && at[0] <= held->right && at[1] >= held->top && at[1] <= held->bottom;
    return is_held ? npr_block_at(b, at[0], at[1])->depths[npr_lane_at(b, at[0], at[1])] : INFINITY;
}

static void follow(const npr_band *b, int32_t index) {
    const npr_raster *r = &b->stage.raster;
    npr_entry *entry = &b->entries[index];
    face f;
    if (!look_up(&b->stage, entry, &f)) {
        return;
    }
    const spine s = spine_of(&f);
    const npr_box held = {b->left, npr_greater(b->top - b->stage.halo, 0),
                          npr_lesser(b->right, b->stage.columns) - 1,
                          npr_lesser(b->bottom + b->stage.halo, b->stage.rows - 1)};
    const int along = s.axis;
    const int across = 1 - along;
    const int first[2] = {entry->box.left, npr_greater(entry->box.top, held.top)};
    const int last[2] = {entry->box.right, npr_lesser(entry->box.bottom, held.bottom)};
    const float *from = f.corners[s.ends[0]];
    const float *to = f.corners[s.ends[1]];
    for (int step = first[along]; step <= last[along]; step++) {
        float share = ((float)step + 0.5F - s.start[along]) / s.way[along];
        float aside = s.start[across] + share * s.way[across];
        if (!(share >= 0 && share <= 1 && aside >= (float)first[across] &&
              aside < (float)last[across] + 1)) {
            continue;
        }
        float behind = share / to[2];
        float depth = from[3] + (to[3] - from[3]) * behind / ((1 - share) / from[2] + behind);
        float clear = depth + NPR_WIRE_CLEARANCE * r->smooth_bend * (r->orthographic ? 1 : depth);
        int at[2];
        at[along] = step;
        bool is_clear = depth >= r->nearest;
        for (int side = 0; is_clear && side < 2; side++) {
            at[across] = (int)(aside + 0.5F) - side; // NOLINT(bugprone-incorrect-roundings)
            is_clear = depth_at(b, &held, at) > clear;
        }
        if (is_clear) {
            at[across] = (int)aside;
            npr_block *block = npr_block_at(b, at[0], at[1]);
            block->depths[npr_lane_at(b, at[0], at[1])] = depth;
            block->owners[npr_lane_at(b, at[0], at[1])] = index + 1;
            entry->widened = true;
        }
    }
}

void npr_widen_wires(const npr_band *b, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        if (b->entries[i].thin) {
            follow(b, i);
        }
    }
}
