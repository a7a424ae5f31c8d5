#include "python/parse_raster.h"

PyArrayObject *npr_parse_texture(PyObject *description, npr_texture *texture,
                                 npr_texel_kind *kind) {
    PyObject *object = NULL;
    int width = 0;
    int height = 0;
    int nearest = 0;
    float (*m)[3] = texture->matrix;
    if (!PyArg_ParseTuple(description, "OiiI(II)p(ffffff)", &object, &width, &height, kind,
                          &texture->wrap[0], &texture->wrap[1], &nearest, &m[0][0], &m[0][1],
                          &m[0][2], &m[1][0], &m[1][1], &m[1][2])) {
        return NULL;
    }
    texture->nearest = nearest;
    PyArrayObject *levels = npr_array(object, NPY_UINT8, 2, "mip levels");
    bool valid = levels && width > 0 && height > 0 && texture->wrap[0] <= NPR_WRAP_MIRROR &&
                 texture->wrap[1] <= NPR_WRAP_MIRROR &&
                 4 * npr_texture_lay_out(texture, PyArray_DATA(levels), width, height, *kind) ==
                     (size_t)PyArray_SIZE(levels);
    return levels && (valid || npr_invalid("a texture")) ? levels : NULL;
}

static bool parse_optional_texture(npr_parser *p, PyObject *item, const npr_texture **out) {
    if (item == Py_None) {
        return true;
    }
    npr_texture *texture = NPR_NEW(&p->arena, npr_texture, 1);
    npr_texel_kind kind = NPR_TEXELS_SRGB;
    *out = texture;
    return (texture ? (void *)npr_parse_texture(item, texture, &kind) : (void *)PyErr_NoMemory()) !=
           NULL;
}

static bool parse_batch(npr_parser *p, PyObject *item, void *out) {
    npr_raster_batch *b = out;
    PyObject *maps[3] = {0};
    int flags[4] = {0};
    if (!PyArg_ParseTuple(item, "iip(pppffO(fff)OOf)", &b->first, &b->count, &flags[0], &flags[1],
                          &flags[2], &flags[3], &b->alpha_low, &b->alpha_high, &maps[0],
                          &b->emission[0], &b->emission[1], &b->emission[2], &maps[1], &maps[2],
                          &b->normal_strength)) {
        return false;
    }
    b->cull = flags[0];
    b->solid = flags[1];
    b->colored = flags[2];
    b->blend = flags[3];
    return parse_optional_texture(p, maps[0], &b->texture) &&
           parse_optional_texture(p, maps[1], &b->emission_map) &&
           parse_optional_texture(p, maps[2], &b->normal_map);
}

/* Indices are checked against the vertex count once, when their buffer is made. */
static bool parse_buffers(PyObject *const *objects, npr_raster *raster) {
    enum { FACES, POSITIONS, NORMALS, TINTS, UVS, COUNT };
    static const int widths[COUNT] = {3, 4, 3, 4, 2};
    npr_resource *buffers[COUNT] = {0};
    for (int i = 0; i < COUNT; i++) {
        if (!npr_parse_buffer(objects[i], &buffers[i])) {
            return false;
        }
        if (buffers[i] ? buffers[i]->width != widths[i] : i != UVS) {
            return npr_invalid("a vertex buffer's layout");
        }
        if (buffers[i] && i != FACES && buffers[i]->height < buffers[FACES]->vertices_needed) {
            return npr_invalid("a vertex buffer's length");
        }
    }
    raster->faces = buffers[FACES]->data;
    raster->positions = buffers[POSITIONS]->data;
    raster->normals = buffers[NORMALS]->data;
    raster->tints = buffers[TINTS]->data;
    raster->uvs = buffers[UVS] ? buffers[UVS]->data : NULL;
    raster->vertex_count = buffers[FACES]->vertices_needed;
    for (const npr_raster_batch *b = raster->batches; b < raster->batches + raster->batch_count;
         b++) {
        if (b->first < 0 || b->count < 0 || b->count > buffers[FACES]->height - b->first ||
            ((b->texture || b->emission_map || b->normal_map) && !raster->uvs) ||
            !raster->vertex_count) {
            return npr_invalid("a batch");
        }
        raster->has_normal_maps |= b->normal_map != NULL;
    }
    return true;
}

/* A map is the slot that the rasteriser fills first, or the tiles of pack_buffers. */
static const npr_tile_map *parse_map(npr_parser *p, PyObject *object) {
    if (PyLong_Check(object)) {
        long slot = PyLong_AsLong(object);
        const npr_tile_map *map = slot >= 0 && slot < p->job.slot_count ? p->maps[slot] : NULL;
        return map || npr_invalid("a region's slot") ? map : NULL;
    }
    PyArrayObject *tiles = npr_array(object, NPY_UINT16, 2, "tiles");
    if (!tiles) {
        return NULL;
    }
    npr_tile_map *map = NPR_NEW(&p->arena, npr_tile_map, 1);
    if (!map) {
        PyErr_NoMemory();
        return NULL;
    }
    *map = (npr_tile_map){PyArray_DATA(tiles), (int)PyArray_DIM(tiles, 1) / 3,
                          (int)PyArray_DIM(tiles, 0)};
    return map;
}

bool npr_parse_region(npr_parser *p, PyObject *description, npr_region *region) {
    PyObject *map = NULL;
    if (description == Py_None) {
        return true;
    }
    if (!PyArg_ParseTuple(description, "OI(ii)i(iiii)i", &map, &region->pixels, &region->margin_x,
                          &region->margin_y, &region->cell, &region->left, &region->top,
                          &region->right, &region->bottom, &region->largest)) {
        return false;
    }
    region->map = parse_map(p, map);
    return region->map && ((region->margin_x >= 0 && region->margin_y >= 0 && region->cell > 0 &&
                            region->left >= 0 && region->top >= 0) ||
                           npr_invalid("a region"));
}

npr_raster *npr_parse_raster(npr_parser *p, PyObject *description, int width, int height) {
    npr_raster *r = npr_parser_alloc(p, 1, sizeof *r);
    PyObject *buffers[5] = {0};
    PyObject *batches = NULL;
    PyObject *object = NULL;
    int orthographic = 0;
    if (!r ||
        !PyArg_ParseTuple(description, "O(OOOO)OOdipff", &buffers[0], &buffers[1], &buffers[2],
                          &buffers[3], &buffers[4], &batches, &object, &r->nearest, &r->per_side,
                          &orthographic, &r->smooth_bend, &r->pixel_pitch)) {
        return NULL;
    }
    r->width = width;
    r->height = height;
    r->orthographic = orthographic;
    PyArrayObject *matrices = npr_array(object, NPY_FLOAT64, 1, "matrices");
    bool valid = matrices && PyArray_SIZE(matrices) == 12 + 4 + 9 && width > 0 && height > 0 &&
                 (r->per_side == 1 || (r->per_side == 2 && r->pixel_pitch == 0));
    if (!valid) {
        npr_invalid("the rasteriser's view");
        return NULL;
    }
    const double *values = PyArray_DATA(matrices);
    memcpy(r->to_page, values, sizeof r->to_page);
    memcpy(r->depth_plane, values + 12, sizeof r->depth_plane);
    for (int i = 0; i < 9; i++) {
        r->turn[i % 3][i / 3] = (float)values[16 + i];
    }
    r->batches = npr_parse_all(p, batches, sizeof *r->batches, parse_batch, &r->batch_count);
    return r->batches && parse_buffers(buffers, r) ? r : NULL;
}
