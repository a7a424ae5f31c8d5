/* The C rasteriser as a pass of a job, and the mip levels that it samples. */
#include "python/parser.h"

#include "raster/raster.h"

static bool parse_texture(npr_parser *p, PyObject *item, const npr_texture **out) {
    npr_texture *texture = NPR_NEW(&p->arena, npr_texture, 1);
    PyObject *object = NULL;
    int width = 0;
    int height = 0;
    if (!texture) {
        return PyErr_NoMemory() != NULL;
    }
    if (!PyArg_ParseTuple(item, "OiiII", &object, &width, &height, &texture->wrap[0],
                          &texture->wrap[1])) {
        return false;
    }
    PyArrayObject *levels = npr_array(object, NPY_UINT8, 2, "mip levels");
    *out = texture;
    return levels && ((width > 0 && height > 0 &&
                       4 * npr_texture_lay_out(texture, PyArray_DATA(levels), width, height) ==
                           (size_t)PyArray_SIZE(levels)) ||
                      npr_invalid("a texture's size"));
}

static bool parse_batch(npr_parser *p, PyObject *item, void *out) {
    npr_raster_batch *batch = out;
    PyObject *texture = NULL;
    int cull = 0;
    int solid = 0;
    int blend = 0;
    if (!PyArg_ParseTuple(item, "iipppffO", &batch->first, &batch->count, &cull, &solid, &blend,
                          &batch->alpha_low, &batch->alpha_high, &texture)) {
        return false;
    }
    batch->cull = cull;
    batch->solid = solid;
    batch->blend = blend;
    return texture == Py_None || parse_texture(p, texture, &batch->texture);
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
            (b->texture && !raster->uvs) || !raster->vertex_count) {
            return npr_invalid("a batch");
        }
    }
    return true;
}

static bool fill_shadow(const void *raster, void *const *texels) {
    return npr_rasterise(raster, (npr_raster_targets){.shadow_depth = texels[0]});
}

static bool fill_surface(const void *raster, void *const *texels) {
    return npr_rasterise(
        raster, (npr_raster_targets){.surface = texels[0], .lift = texels[1], .albedo = texels[2]});
}

static bool choose_targets(const npr_job *job, npr_pass *pass, npr_raster *raster) {
    static const char *const formats[] = {"rgba32f", "r8", "rgba8"};
    bool shadow = pass->output_count == 0 && pass->depth != NPR_NO_SLOT;
    if (!shadow && (pass->output_count < 2 || pass->output_count > 3)) {
        return npr_invalid("the rasteriser's targets");
    }
    const npr_slot *first = &job->slots[shadow ? pass->depth : pass->outputs[0]];
    bool valid = !shadow || first->format == npr_format_named("depth");
    for (int i = 0; i < pass->output_count; i++) {
        const npr_slot *slot = &job->slots[pass->outputs[i]];
        valid &= slot->format == npr_format_named(formats[i]) && slot->width == first->width &&
                 slot->height == first->height;
    }
    raster->width = first->width;
    raster->height = first->height;
    pass->fill = shadow ? fill_shadow : fill_surface;
    pass->fill_task = raster;
    return valid || npr_invalid("the rasteriser's targets");
}

bool npr_parse_raster(npr_parser *p, PyObject *description, npr_pass *pass) {
    npr_raster *r = NPR_NEW(&p->arena, npr_raster, 1);
    PyObject *buffers[5] = {0};
    PyObject *batches = NULL;
    PyObject *object = NULL;
    if (!r) {
        return PyErr_NoMemory() != NULL;
    }
    if (!PyArg_ParseTuple(description, "O(OOOO)OOddd", &buffers[0], &buffers[1], &buffers[2],
                          &buffers[3], &buffers[4], &batches, &object, &r->nearest, &r->origin,
                          &r->step)) {
        return false;
    }
    PyArrayObject *matrices = npr_array(object, NPY_FLOAT64, 1, "matrices");
    if (!matrices || (PyArray_SIZE(matrices) != 12 + 4 + 9 && !npr_invalid("the matrices"))) {
        return false;
    }
    const double *values = PyArray_DATA(matrices);
    memcpy(r->to_page, values, sizeof r->to_page);
    memcpy(r->depth_plane, values + 12, sizeof r->depth_plane);
    for (int i = 0; i < 9; i++) {
        r->turn[i % 3][i / 3] = (float)values[16 + i];
    }
    r->batches = npr_parse_all(p, batches, sizeof *r->batches, parse_batch, &r->batch_count);
    return r->batches && parse_buffers(buffers, r) && choose_targets(&p->job, pass, r);
}

static PyObject *mip_levels(PyObject *self, PyObject *object) {
    PyArrayObject *image = npr_array(object, NPY_UINT8, 3, "image");
    if (!image || ((PyArray_DIM(image, 2) != 4 || !PyArray_SIZE(image)) && !npr_invalid("image"))) {
        return NULL;
    }
    int width = (int)PyArray_DIM(image, 1);
    int height = (int)PyArray_DIM(image, 0);
    npr_texture layout;
    PyObject *levels =
        npr_new_array((npy_intp)npr_texture_lay_out(&layout, NULL, width, height), 4, NPY_UINT8);
    if (levels) {
        memcpy(npr_data(levels), PyArray_DATA(image), (size_t)PyArray_SIZE(image));
        NPR_WITHOUT_GIL(npr_texture_reduce(npr_data(levels), width, height));
    }
    return levels;
}

PyMethodDef npr_raster_methods[] = {
    {"mip_levels", mip_levels, METH_O, NULL},
    {0},
};
