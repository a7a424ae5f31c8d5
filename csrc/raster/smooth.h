/* Tells the pixels that may hold an edge from those that plainly do not, four at a time. */
#ifndef NPR_RASTER_SMOOTH_H
#define NPR_RASTER_SMOOTH_H

#include "raster/facet.h"

/* Four samples, as the test for edges wants them: `depth` is planar, as in lib/view.glsl. */
typedef shapes planar;

NPR_INLINE planar to_planar(const npr_raster *r, shapes s) {
    s.depth = r->orthographic ? s.depth : -1 / s.depth;
    return s;
}

/* The samples one to the right of those of `p`, and one to the left. */
NPR_INLINE planar after(const planar *p) {
    return (planar){
        NPR_SHUFFLE(p[0].depth, p[1].depth, 1, 2, 3, 4), NPR_SHUFFLE(p[0].x, p[1].x, 1, 2, 3, 4),
        NPR_SHUFFLE(p[0].y, p[1].y, 1, 2, 3, 4), NPR_SHUFFLE(p[0].id, p[1].id, 1, 2, 3, 4)};
}

NPR_INLINE planar before(const planar *p) {
    return (planar){
        NPR_SHUFFLE(p[-1].depth, p[0].depth, 3, 4, 5, 6), NPR_SHUFFLE(p[-1].x, p[0].x, 3, 4, 5, 6),
        NPR_SHUFFLE(p[-1].y, p[0].y, 3, 4, 5, 6), NPR_SHUFFLE(p[-1].id, p[0].id, 3, 4, 5, 6)};
}

/* As is_smooth in shaders/lib/discontinuities.glsl, but a little stricter, as the two round
 * differently. */
NPR_INLINE int4 is_smooth(const npr_raster *r, planar a, planar centre, planar b) {
    const float strictness = 0.97F;
    float4 curve = a.depth + b.depth - 2 * centre.depth;
    float4 limit =
        r->smooth_bend * strictness * (r->orthographic ? (float4){0} + 1 : -centre.depth);
    float4 x = a.x + b.x - 2 * centre.x;
    float4 y = a.y + b.y - 2 * centre.y;
    int4 even = (float4_max(curve, -curve) < limit) & (x * x + y * y < NPR_LEAST_KINK * strictness);
    return (a.id == centre.id) & (b.id == centre.id) & (even | (centre.id == 0));
}

/* `above` and `below` are the pixels' corners. */
NPR_INLINE int4 smooth_among_corners(const npr_raster *r, const planar *above, planar centre,
                                     const planar *below) {
    return is_smooth(r, *above, centre, after(below)) & is_smooth(r, after(above), centre, *below);
}

/* For the pixels from (x, y). Those on the page's border lack a neighbour to be judged by. */
NPR_INLINE int4 smooth_among_pixels(const npr_raster *r, const planar *above, const planar *centre,
                                    const planar *below, int x, int y) {
    int4 columns = x + (int4){0, 1, 2, 3};
    int4 inner = (columns > 0) & (columns < r->width - 1) & -(y > 0 && y < r->height - 1);
    return is_smooth(r, before(centre), *centre, after(centre)) &
           is_smooth(r, *above, *centre, *below) & (inner | (centre->id == 0));
}

NPR_INLINE void note_pixels(const npr_raster *r, npr_tile *tiles, int x, int y, float4 ids,
                            int4 smooth) {
    npr_tile *tile =
        tiles + (size_t)(y / NPR_TILE) * (size_t)npr_tiles_in(r->width) + (size_t)(x / NPR_TILE);
    int4 on_page = (int4){0, 1, 2, 3} < r->width - x;
    unsigned shift = 4 * ((unsigned)y % NPR_TILE);
    tile->edge |= (uint16_t)(int4_bits(~smooth & on_page) << shift);
    tile->covered |= (uint16_t)(int4_bits((~smooth | (ids > 0)) & on_page) << shift);
}

#endif
