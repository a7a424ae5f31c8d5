/* Another program's buffers: converting them, packing them, and fitting their light. */
#include "python/parser.h"

#include "buffers/buffers.h"
#include "buffers/matcap.h"

static bool parse_plane(PyArrayObject *array, int least_channels, npr_plane *plane) {
    bool is_real = PyArray_ISBOOL(array) || PyArray_ISINTEGER(array) || PyArray_ISFLOAT(array);
    if (!is_real || PyArray_ITEMSIZE(array) > 8 || !PyArray_ISNOTSWAPPED(array) ||
        PyArray_NDIM(array) != 3 || PyArray_SIZE(array) == 0 || PyArray_SIZE(array) > INT32_MAX ||
        PyArray_DIM(array, 2) < least_channels || PyArray_DIM(array, 2) > 4) {
        PyErr_SetString(PyExc_TypeError, "an image must be native numbers in three dimensions");
        return false;
    }
    const npy_intp *shape = PyArray_DIMS(array);
    const npy_intp *strides = PyArray_STRIDES(array);
    *plane = (npr_plane){PyArray_DATA(array),
                         PyArray_DESCR(array)->kind,
                         (int)PyArray_ITEMSIZE(array),
                         (int)shape[0],
                         (int)shape[1],
                         (int)shape[2],
                         {strides[0], strides[1], strides[2]}};
    return true;
}

static PyObject *new_image(int height, int width, int channels, int type) {
    npy_intp shape[] = {height, width, channels};
    return PyArray_EMPTY(3, shape, type, 0);
}

/* Gives (array, low, high, greatest negative value, whether there was a NaN). */
static PyObject *converted(bool (*convert)(const npr_plane *, const void *, void *, npr_range *),
                           const npr_plane *plane, const void *rule, int channels, int type) {
    PyObject *out = new_image(plane->height, plane->width, channels, type);
    npr_range range = NPR_NO_RANGE;
    bool done = false;
    NPR_WITHOUT_GIL(done = out && convert(plane, rule, npr_data(out), &range));
    out = npr_result_if(done, out);
    return out ? Py_BuildValue("NdddN", out, range.low, range.high, range.greatest_negative,
                               PyBool_FromLong(range.has_nan))
               : NULL;
}

static PyObject *convert_depth(PyObject *self, PyObject *arguments) {
    PyArrayObject *array = NULL;
    npr_depth_rule rule = {0};
    npr_plane plane;
    int orthographic = 0;
    double (*m)[3] = rule.to_ray;
    if (!PyArg_ParseTuple(arguments, "O!d(dddp)(dddddd)", &PyArray_Type, &array, &rule.beyond,
                          &rule.near, &rule.far, &rule.top, &orthographic, &m[0][0], &m[0][1],
                          &m[0][2], &m[1][0], &m[1][1], &m[1][2]) ||
        !parse_plane(array, 1, &plane)) {
        return NULL;
    }
    rule.orthographic = orthographic;
    return converted(npr_convert_depth, &plane, &rule, 1, NPY_FLOAT32);
}

static PyObject *convert_normals(PyObject *self, PyObject *arguments) {
    PyArrayObject *array = NULL;
    PyObject *turn = NULL;
    npr_normal_rule rule = {0};
    npr_plane plane;
    npy_intp rows = 3;
    if (!PyArg_ParseTuple(arguments, "O!dddO", &PyArray_Type, &array, &rule.scale, &rule.offset,
                          &rule.most_error, &turn) ||
        !parse_plane(array, 3, &plane) || !npr_rows(turn, NPY_FLOAT64, &rows, 3, "turn")) {
        return NULL;
    }
    memcpy(rule.turn, npr_data(turn), sizeof rule.turn);
    return converted(npr_convert_normals, &plane, &rule, 3, NPY_FLOAT32);
}

static PyObject *convert_colors(PyObject *self, PyObject *arguments) {
    PyArrayObject *array = NULL;
    npr_color_rule rule = {0};
    npr_plane plane;
    int is_linear = 0;
    if (!PyArg_ParseTuple(arguments, "O!dpd", &PyArray_Type, &array, &rule.top, &is_linear,
                          &rule.exposure) ||
        !parse_plane(array, 1, &plane)) {
        return NULL;
    }
    rule.is_linear = is_linear;
    return converted(npr_convert_colors, &plane, &rule, plane.channels % 2 ? 3 : 4, NPY_UINT8);
}

/* Whether depth below a limit, or else normals, can be used as they are. */
static PyObject *is_converted(PyObject *self, PyObject *arguments) {
    PyArrayObject *array = NULL;
    float beyond = INFINITY;
    if (!PyArg_ParseTuple(arguments, "O!|f", &PyArray_Type, &array, &beyond)) {
        return NULL;
    }
    bool is_ready = PyArray_TYPE(array) == NPY_FLOAT32 && PyArray_ISCARRAY_RO(array) &&
                    PyArray_NDIM(array) == 3 && PyArray_DIM(array, 2) % 2;
    size_t count = (size_t)PyArray_SIZE(array);
    if (is_ready) {
        const float *values = PyArray_DATA(array);
        bool is_depth = PyArray_DIM(array, 2) == 1;
        NPR_WITHOUT_GIL(is_ready = is_depth ? npr_is_plain_depth(values, count, beyond)
                                            : npr_are_unit_or_zero(values, count / 3));
    }
    return PyBool_FromLong(is_ready);
}

/* Leaves `data` NULL for None. `channels` is 0 for an array of two dimensions, and is set if it is
 * negative. */
static bool parse_field(PyObject *object, int type, const npr_buffers *b, int *channels,
                        const void **data) {
    if (object == Py_None) {
        return true;
    }
    PyArrayObject *array = npr_array(object, type, *channels ? 3 : 2, "a buffer");
    if (!array) {
        return false;
    }
    *channels = *channels < 0 ? 3 + (PyArray_DIM(array, 2) == 4) : *channels;
    *data = PyArray_DATA(array);
    return (PyArray_DIM(array, 0) == b->height && PyArray_DIM(array, 1) == b->width &&
            (!*channels || PyArray_DIM(array, 2) == *channels)) ||
           npr_invalid("the shape of a buffer");
}

/* From ((width, height), orthographic, covered, depth, ids, normal, color, albedo). */
static bool parse_buffers(PyObject *tuple, npr_buffers *b) {
    enum { FIELDS = 6 };
    static const int types[FIELDS] = {NPY_BOOL,    NPY_FLOAT32, NPY_INT32,
                                      NPY_FLOAT32, NPY_UINT8,   NPY_UINT8};
    int channels[FIELDS] = {0, 0, 0, 3, -1, -1};
    PyObject *o[FIELDS] = {0};
    const void *data[FIELDS] = {0};
    int orthographic = 0;
    bool valid = PyArg_ParseTuple(tuple, "(ii)pOOOOOO", &b->width, &b->height, &orthographic, &o[0],
                                  &o[1], &o[2], &o[3], &o[4], &o[5]);
    for (int i = 0; valid && i < FIELDS; i++) {
        valid = parse_field(o[i], types[i], b, &channels[i], &data[i]);
    }
    b->orthographic = orthographic;
    b->covered = data[0];
    b->depths = data[1];
    b->ids = data[2];
    b->normals = data[3];
    for (int i = 0; i < 2; i++) {
        b->images[i] = data[4 + i];
        b->channels[i] = channels[4 + i];
    }
    return valid;
}

/* Gives (surface, color, albedo, tiles), with None for what there is not. */
static PyObject *pack_buffers(PyObject *self, PyObject *arguments) {
    enum { RESULTS = 4 };
    PyObject *tuple = NULL;
    npr_buffers b = {0};
    if (!PyArg_ParseTuple(arguments, "O!ffifIf", &PyTuple_Type, &tuple, &b.radius, &b.flat_depth,
                          &b.other_id, &b.smooth_bend, &b.fringed, &b.least_gap) ||
        !parse_buffers(tuple, &b)) {
        return NULL;
    }
    const bool is_made[RESULTS] = {b.covered, b.images[0], b.images[1], b.covered};
    PyObject *result = PyTuple_New(RESULTS);
    void *data[RESULTS] = {0};
    for (int i = 0; result && i < RESULTS; i++) {
        npy_intp tile_words =
            (npy_intp)(sizeof(npr_tile) / sizeof(uint16_t)) * npr_tiles_in(b.width);
        PyObject *item = !is_made[i] ? Py_NewRef(Py_None)
                         : i < RESULTS - 1
                             ? new_image(b.height, b.width, 4, i ? NPY_UINT8 : NPY_FLOAT32)
                             : npr_new_array(npr_tiles_in(b.height), tile_words, NPY_UINT16);
        if (!item || PyTuple_SetItem(result, i, item)) {
            Py_CLEAR(result);
        } else if (is_made[i]) {
            data[i] = npr_data(item);
        }
    }
    bool done = false;
    npr_packed to = {data[0], {data[1], data[2]}, data[3]};
    NPR_WITHOUT_GIL(done = result && npr_pack_buffers(&b, to));
    return npr_result_if(done, result);
}

static PyObject *sum_objects(PyObject *self, PyObject *arguments) {
    PyObject *tuple = NULL;
    npr_buffers b = {0};
    int step = 0;
    int count = 0;
    if (!PyArg_ParseTuple(arguments, "O!ii", &PyTuple_Type, &tuple, &step, &count) ||
        !parse_buffers(tuple, &b) || !((b.covered && step > 0) || npr_invalid("objects to sum"))) {
        return NULL;
    }
    PyObject *sums = npr_new_array(count, 5, NPY_FLOAT64);
    if (sums) {
        NPR_WITHOUT_GIL(npr_sum_objects(&b, step, count, npr_data(sums)));
    }
    return sums;
}

/* Gives the log matcap, and after it its value at each probe. */
static PyObject *fit_matcap(PyObject *self, PyObject *arguments) {
    PyObject *probes = NULL;
    PyObject *usual = NULL;
    PyObject *cost = NULL;
    npr_matcap_prior prior = {0};
    npy_intp count = -1;
    npy_intp texels = NPR_MATCAP_TEXELS;
    if (!PyArg_ParseTuple(arguments, "OOOdd", &probes, &usual, &cost, &prior.same_hue,
                          &prior.weight) ||
        !npr_rows(probes, NPY_FLOAT64, &count, sizeof(npr_light_probe) / sizeof(double),
                  "probes") ||
        !npr_rows(usual, NPY_FLOAT64, &texels, 1, "usual") ||
        !npr_rows(cost, NPY_FLOAT64, &texels, texels, "cost")) {
        return NULL;
    }
    prior.usual = npr_data(usual);
    prior.cost = npr_data(cost);
    PyObject *result = npr_new_array(texels + count, 0, NPY_FLOAT64);
    double *out = result ? npr_data(result) : NULL;
    bool done = false;
    NPR_WITHOUT_GIL(done = out &&
                           npr_fit_matcap(npr_data(probes), (int)count, &prior, out, out + texels));
    return npr_result_if(done, result);
}

PyMethodDef npr_buffer_methods[] = {
    {"convert_colors", convert_colors, METH_VARARGS, NULL},
    {"convert_depth", convert_depth, METH_VARARGS, NULL},
    {"convert_normals", convert_normals, METH_VARARGS, NULL},
    {"fit_matcap", fit_matcap, METH_VARARGS, NULL},
    {"is_converted", is_converted, METH_VARARGS, NULL},
    {"pack_buffers", pack_buffers, METH_VARARGS, NULL},
    {"sum_objects", sum_objects, METH_VARARGS, NULL},
    {0},
};
