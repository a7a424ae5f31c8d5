/* The image algorithms, over NumPy arrays. */
#include "python/binding.h"

#include "image/eyes.h"
#include "image/image.h"

static PyObject *choose_palette(PyObject *self, PyObject *arguments) {
    PyObject *colors = NULL;
    PyObject *weights = NULL;
    int size = 0;
    float tolerance = 0;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OOif", &colors, &weights, &size, &tolerance) ||
        !npr_rows(colors, NPY_FLOAT32, &count, 3, "colors") ||
        !npr_rows(weights, NPY_FLOAT32, &count, 1, "weights")) {
        return NULL;
    }
    int32_t chosen[NPR_MOST_COLORS];
    int used = 0;
    size = size < NPR_MOST_COLORS ? size : NPR_MOST_COLORS;
    if (size > 0) {
        NPR_WITHOUT_GIL(used = npr_choose_palette(npr_data(colors), npr_data(weights),
                                                  (int32_t)count, size, tolerance, chosen));
    }
    PyObject *result = used < 0 ? PyErr_NoMemory() : npr_new_array(used, 0, NPY_INT32);
    if (result) {
        memcpy(npr_data(result), chosen, (size_t)used * sizeof *chosen);
    }
    return result;
}

static PyObject *dither(PyObject *self, PyObject *arguments) {
    PyObject *arrays[4] = {0};
    npr_dither_job job = {0};
    npy_intp count = -1;
    npy_intp size = -1;
    if (!PyArg_ParseTuple(arguments, "OOOOiI", &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &job.width, &job.method) ||
        !npr_rows(arrays[0], NPY_FLOAT32, &count, 3, "colors") ||
        !npr_rows(arrays[1], NPY_FLOAT32, &size, 3, "palette") ||
        !npr_rows(arrays[2], NPY_FLOAT32, &count, 1, "strengths") ||
        !npr_rows(arrays[3], NPY_FLOAT32, &count, 1, "thresholds")) {
        return NULL;
    }
    if (size < 1 || size > NPR_MOST_COLORS || job.width < 1 || job.method > NPR_ATKINSON) {
        return PyErr_Format(PyExc_ValueError, "invalid palette size, width or method");
    }
    job.colors = npr_data(arrays[0]);
    job.palette = npr_data(arrays[1]);
    job.strengths = npr_data(arrays[2]);
    job.thresholds = npr_data(arrays[3]);
    job.height = (int)(count / job.width);
    job.palette_size = (int)size;
    PyObject *indices = npr_new_array(job.height, job.width, NPY_UINT8);
    bool done = false;
    NPR_WITHOUT_GIL(done = indices && npr_dither(&job, npr_data(indices)));
    return npr_result_if(done, indices);
}

static PyObject *blue_noise(PyObject *self, PyObject *unused) {
    enum { SIDE = 64 };
    PyObject *ranks = npr_new_array(SIDE, SIDE, NPY_INT32);
    return npr_result_if(ranks && npr_blue_noise(SIDE, npr_data(ranks)), ranks);
}

static PyObject *distance_field(PyObject *self, PyObject *arguments) {
    enum { LARGEST = 2048 };
    PyObject *edges = NULL;
    int width = 0;
    int height = 0;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "Oii", &edges, &width, &height) ||
        !npr_rows(edges, NPY_FLOAT32, &count, NPR_EDGE_WIDTH, "edges")) {
        return NULL;
    }
    if (width < 1 || height < 1 || width > LARGEST || height > LARGEST) {
        return PyErr_Format(PyExc_ValueError, "a glyph is too large for a distance field");
    }
    PyObject *texels = npr_new_array((npy_intp)width * height, 4, NPY_FLOAT32);
    if (texels) {
        NPR_WITHOUT_GIL(
            npr_distance_field(npr_data(edges), (int)count, width, height, npr_data(texels)));
    }
    return texels;
}

static PyObject *may_be_skin(PyObject *self, PyObject *colors) {
    npy_intp count = -1;
    PyObject *result =
        npr_rows(colors, NPY_UINT8, &count, 3, "colors") ? npr_new_array(count, 0, NPY_BOOL) : NULL;
    for (npy_intp i = 0; result && i < count; i++) {
        ((npy_bool *)npr_data(result))[i] = npr_may_be_skin((uint8_t *)npr_data(colors) + 3 * i);
    }
    return result;
}

static PyObject *find_eyes(PyObject *self, PyObject *arguments) {
    PyObject *colors = NULL;
    PyObject *object = NULL;
    if (!PyArg_ParseTuple(arguments, "OO", &colors, &object)) {
        return NULL;
    }
    PyArrayObject *depth = npr_array(object, NPY_FLOAT32, 2, "depth");
    npy_intp count = depth ? PyArray_SIZE(depth) : 0;
    if (!depth || !npr_rows(colors, NPY_UINT8, &count, 3, "colors")) {
        return NULL;
    }
    npr_eyes eyes = {0};
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_find_eyes(npr_data(colors), npr_data(object),
                                         (int)PyArray_DIM(depth, 1), (int)PyArray_DIM(depth, 0),
                                         &eyes));
    return done ? Py_BuildValue("ffff", (double)eyes.score, (double)eyes.x, (double)eyes.y,
                                (double)eyes.spacing)
                : PyErr_NoMemory();
}

PyMethodDef npr_image_methods[] = {
    {"may_be_skin", may_be_skin, METH_O, NULL},
    {"find_eyes", find_eyes, METH_VARARGS, NULL},
    {"distance_field", distance_field, METH_VARARGS, NULL},
    {"choose_palette", choose_palette, METH_VARARGS, NULL},
    {"dither", dither, METH_VARARGS, NULL},
    {"blue_noise", blue_noise, METH_NOARGS, NULL},
    {0},
};
