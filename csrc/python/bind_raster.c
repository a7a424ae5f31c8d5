/* What the C rasteriser offers outside a job: mip levels, and a quick look at a scene. */
#include "python/parse_raster.h"

static PyObject *mip_levels(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    unsigned kind = 0;
    if (!PyArg_ParseTuple(arguments, "OI", &object, &kind)) {
        return NULL;
    }
    PyArrayObject *image = npr_array(object, NPY_UINT8, 3, "image");
    if (!image || ((PyArray_DIM(image, 2) != 4 || !PyArray_SIZE(image)) && !npr_invalid("image"))) {
        return NULL;
    }
    int width = (int)PyArray_DIM(image, 1);
    int height = (int)PyArray_DIM(image, 0);
    npr_texture layout;
    PyObject *levels = npr_new_array(
        (npy_intp)npr_texture_lay_out(&layout, NULL, width, height, kind), 4, NPY_UINT8);
    if (levels) {
        memcpy(npr_data(levels), PyArray_DATA(image), (size_t)PyArray_SIZE(image));
        NPR_WITHOUT_GIL(npr_texture_reduce(npr_data(levels), width, height, kind));
    }
    return levels;
}

/* The texels of a surface, with no call to OpenGL. */
static PyObject *rasterise(PyObject *self, PyObject *arguments) {
    PyObject *description = NULL;
    int width = 0;
    int height = 0;
    if (!PyArg_ParseTuple(arguments, "O!(ii)", &PyTuple_Type, &description, &width, &height)) {
        return NULL;
    }
    npr_parser p = {0};
    const npr_raster *raster = npr_parse_raster(&p, description, width, height);
    size_t count = (size_t)npr_tiles_in(width) * (size_t)npr_tiles_in(height);
    npr_raster_targets to = {.tiles =
                                 raster ? npr_parser_alloc(&p, count, sizeof(npr_tile)) : NULL};
    PyObject *surface = to.tiles ? npr_new_array((npy_intp)width * height, 4, NPY_FLOAT32) : NULL;
    if (surface) {
        bool done = false;
        to.surface = npr_data(surface);
        NPR_WITHOUT_GIL(done = npr_rasterise(raster, to));
        surface = npr_result_if(done, surface);
    }
    npr_arena_free(&p.arena);
    return surface;
}

PyMethodDef npr_raster_methods[] = {
    {"rasterise", rasterise, METH_VARARGS, NULL},
    {"mip_levels", mip_levels, METH_VARARGS, NULL},
    {0},
};
