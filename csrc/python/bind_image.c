/* The image algorithms, over NumPy arrays. */
#include "python/binding.h"

#include "image/eyes.h"
#include "image/image.h"
#include "image/regions.h"
#include "image/steadying.h"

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

/* Whether `object` is an array of `type` with exactly these sides. */
static bool has_shape(PyObject *object, int type, int dimensions, const npy_intp *sides,
                      const char *name) {
    PyArrayObject *array = npr_array(object, type, dimensions, name);
    if (array && !PyArray_CompareLists(PyArray_DIMS(array), sides, dimensions)) {
        PyErr_Format(PyExc_ValueError, "%s has the wrong shape", name);
        return false;
    }
    return array != NULL;
}

static PyObject *find_regions(PyObject *self, PyObject *arguments) {
    enum { LINES, COLOR, MASK, IDS, DEPTH, ARRAYS };
    PyObject *given[ARRAYS] = {0};
    if (!PyArg_ParseTuple(arguments, "OOOOO", &given[LINES], &given[COLOR], &given[MASK],
                          &given[IDS], &given[DEPTH])) {
        return NULL;
    }
    PyArrayObject *mask = npr_array(given[MASK], NPY_BOOL, 2, "mask");
    if (!mask) {
        return NULL;
    }
    const npy_intp sides[] = {PyArray_DIM(mask, 0), PyArray_DIM(mask, 1), 3};
    if (!has_shape(given[LINES], NPY_UINT8, 3, sides, "lines") ||
        !has_shape(given[COLOR], NPY_UINT8, 3, sides, "color") ||
        !has_shape(given[IDS], NPY_INT32, 2, sides, "ids") ||
        !has_shape(given[DEPTH], NPY_FLOAT32, 2, sides, "depth")) {
        return NULL;
    }
    npr_region_images images = {
        (int32_t)sides[1],     (int32_t)sides[0],    npr_data(given[LINES]), npr_data(given[COLOR]),
        npr_data(given[MASK]), npr_data(given[IDS]), npr_data(given[DEPTH])};
    PyObject *labels = npr_new_array(sides[0] * sides[1], 0, NPY_INT32);
    bool done = false;
    NPR_WITHOUT_GIL(done = labels && npr_find_regions(&images, npr_data(labels)));
    return npr_result_if(done, labels);
}

/* Changes a shot's arrays in place, and returns its noise. */
static PyObject *steady(PyObject *self, PyObject *arguments) {
    enum { IMAGE, MEAN, SHOWN, AGES, ARRAYS };
    PyObject *given[ARRAYS] = {0};
    double noise = 0;
    if (!PyArg_ParseTuple(arguments, "OOOOd", &given[IMAGE], &given[MEAN], &given[SHOWN],
                          &given[AGES], &noise)) {
        return NULL;
    }
    PyArrayObject *image = npr_array(given[IMAGE], NPY_FLOAT32, 3, "image");
    if (!image) {
        return NULL;
    }
    const npy_intp *sides = PyArray_DIMS(image);
    const npy_intp blocks[] = {(sides[0] + NPR_STEADY_BLOCK - 1) / NPR_STEADY_BLOCK,
                               (sides[1] + NPR_STEADY_BLOCK - 1) / NPR_STEADY_BLOCK};
    if (!has_shape(given[MEAN], NPY_FLOAT32, 3, sides, "mean") ||
        !has_shape(given[SHOWN], NPY_FLOAT32, 3, sides, "shown") ||
        !has_shape(given[AGES], NPY_FLOAT32, 2, blocks, "ages")) {
        return NULL;
    }
    if (sides[2] < 1 || sides[2] > NPR_STEADY_CHANNELS) {
        return PyErr_Format(PyExc_ValueError, "image must have one to four channels");
    }
    npr_shot shot = {(size_t)sides[1],
                     (size_t)sides[0],
                     (size_t)sides[2],
                     npr_data(given[MEAN]),
                     npr_data(given[SHOWN]),
                     npr_data(given[AGES]),
                     noise};
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_steady(&shot, PyArray_DATA(image)));
    return done ? PyFloat_FromDouble(shot.noise) : PyErr_NoMemory();
}

PyMethodDef npr_image_methods[] = {
    {"find_regions", find_regions, METH_VARARGS, NULL},
    {"steady", steady, METH_VARARGS, NULL},
    {"may_be_skin", may_be_skin, METH_O, NULL},
    {"find_eyes", find_eyes, METH_VARARGS, NULL},
    {"distance_field", distance_field, METH_VARARGS, NULL},
    {"choose_palette", choose_palette, METH_VARARGS, NULL},
    {"dither", dither, METH_VARARGS, NULL},
    {"blue_noise", blue_noise, METH_NOARGS, NULL},
    {0},
};
