/* What the C rasteriser offers outside a job: mip levels, and the packing and tiles of buffers. */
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

static PyObject *make_unit(PyObject *self, PyObject *arguments) {
    PyObject *vectors = NULL;
    float most_error = 0;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "Of", &vectors, &most_error) ||
        !npr_rows(vectors, NPY_FLOAT32, &count, 3, "vectors")) {
        return NULL;
    }
    NPR_WITHOUT_GIL(npr_make_unit(npr_data(vectors), (size_t)count, most_error));
    Py_RETURN_NONE;
}

static PyObject *packed_surface(PyObject *self, PyObject *arguments) {
    PyObject *depths = NULL;
    PyObject *normals = NULL;
    PyObject *ids = NULL;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OOO", &depths, &normals, &ids) ||
        !npr_rows(depths, NPY_FLOAT32, &count, 1, "depths") ||
        (normals != Py_None && !npr_rows(normals, NPY_FLOAT32, &count, 3, "normals")) ||
        (ids != Py_None && !npr_rows(ids, NPY_FLOAT32, &count, 1, "ids"))) {
        return NULL;
    }
    PyObject *surface = npr_new_array(count, 4, NPY_FLOAT32);
    if (surface) {
        NPR_WITHOUT_GIL(npr_pack_surface(
            npr_data(depths), normals == Py_None ? NULL : npr_data(normals),
            ids == Py_None ? NULL : npr_data(ids), (size_t)count, npr_data(surface)));
    }
    return surface;
}

static PyObject *find_tiles(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    npr_raster page = {0};
    int orthographic = 0;
    if (!PyArg_ParseTuple(arguments, "Opf", &object, &orthographic, &page.smooth_bend)) {
        return NULL;
    }
    PyArrayObject *surface = npr_array(object, NPY_FLOAT32, 3, "surface");
    if (!surface || (PyArray_DIM(surface, 2) != 4 && !npr_invalid("a surface"))) {
        return NULL;
    }
    page.orthographic = orthographic;
    page.width = (int)PyArray_DIM(surface, 1);
    page.height = (int)PyArray_DIM(surface, 0);
    PyObject *tiles = npr_new_array(npr_tiles_in(page.height),
                                    3 * (npy_intp)npr_tiles_in(page.width), NPY_UINT16);
    bool done = false;
    NPR_WITHOUT_GIL(done = tiles && npr_find_tiles(&page, PyArray_DATA(surface), npr_data(tiles)));
    return npr_result_if(done, tiles);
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
    npr_raster_targets to = {.tiles = raster ? npr_parser_alloc(&p, count, sizeof(npr_tile)) : NULL};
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
    {"find_tiles", find_tiles, METH_VARARGS, NULL},
    {"mip_levels", mip_levels, METH_VARARGS, NULL},
    {"make_unit", make_unit, METH_VARARGS, NULL},
    {"packed_surface", packed_surface, METH_VARARGS, NULL},
    {0},
};
