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

/* From (kind, array, rule), as _base/conversions.py has them. None leaves it absent. */
static bool parse_source(PyObject *tuple, npr_source *s) {
    PyArrayObject *array = NULL;
    PyObject *rule = NULL;
    int kind = 0;
    int flag = 0;
    if (tuple == Py_None) {
        return true;
    }
    if (!PyArg_ParseTuple(tuple, "iO!O!", &kind, &PyArray_Type, &array, &PyTuple_Type, &rule) ||
        !parse_plane(array, kind == NPR_NORMALS ? 3 : 1, &s->plane)) {
        return false;
    }
    s->kind = (npr_source_kind)kind;
    bool valid = false;
    if (kind == NPR_DEPTHS) {
        npr_depth_rule *r = &s->rule.depth;
        double (*m)[3] = r->to_ray;
        valid = PyArg_ParseTuple(rule, "d(ddd)p(dddddd)", &r->beyond, &r->near, &r->far, &r->top,
                                 &flag, &m[0][0], &m[0][1], &m[0][2], &m[1][0], &m[1][1], &m[1][2]);
        r->orthographic = flag;
    } else if (kind == NPR_NORMALS) {
        npr_normal_rule *r = &s->rule.normal;
        double (*m)[3] = r->turn;
        valid = PyArg_ParseTuple(rule, "ddd((ddd)(ddd)(ddd))", &r->scale, &r->offset,
                                 &r->most_error, &m[0][0], &m[0][1], &m[0][2], &m[1][0], &m[1][1],
                                 &m[1][2], &m[2][0], &m[2][1], &m[2][2]);
    } else {
        npr_color_rule *r = &s->rule.color;
        valid = (kind == NPR_COLORS || npr_invalid("a kind of buffer")) &&
                PyArg_ParseTuple(rule, "dpd", &r->top, &flag, &r->exposure);
        r->is_linear = flag;
    }
    return valid;
}

static PyObject *range_tuple(npr_range range) {
    return Py_BuildValue("dddN", range.low, range.high, range.greatest_negative,
                         PyBool_FromLong(range.has_nan));
}

/* Gives (array, range). The array is None if the source has its form already. */
static PyObject *convert(PyObject *self, PyObject *arguments) {
    PyObject *tuple = NULL;
    npr_source s = {0};
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &tuple) || !parse_source(tuple, &s)) {
        return NULL;
    }
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_is_converted(&s));
    npr_range range = NPR_NO_RANGE;
    int type = s.kind == NPR_COLORS ? NPY_UINT8 : NPY_FLOAT32;
    PyObject *out = done ? Py_NewRef(Py_None)
                         : new_image(s.plane.height, s.plane.width, npr_channels_of(&s), type);
    NPR_WITHOUT_GIL(done = done || (out && npr_convert(&s, npr_data(out), &range)));
    out = npr_result_if(done, out);
    return out ? Py_BuildValue("NN", out, range_tuple(range)) : NULL;
}

/* Leaves `data` NULL for None. */
static bool parse_labels(PyObject *object, int type, const npr_buffers *b, const void **data) {
    npy_intp rows = b->height;
    bool valid = object == Py_None || npr_rows(object, type, &rows, b->width, "a buffer");
    *data = valid && object != Py_None ? npr_data(object) : NULL;
    return valid;
}

/* From ((width, height), orthographic, mask, ids, depth, normal, color, albedo). */
static bool parse_buffers(PyObject *tuple, npr_buffers *b) {
    PyObject *labels[2] = {0};
    PyObject *o[NPR_SOURCES] = {0};
    const void *data[2] = {0};
    int orthographic = 0;
    bool valid = PyArg_ParseTuple(tuple, "(ii)pOOOOOO", &b->width, &b->height, &orthographic,
                                  &labels[0], &labels[1], &o[0], &o[1], &o[2], &o[3]) &&
                 parse_labels(labels[0], NPY_BOOL, b, &data[0]) &&
                 parse_labels(labels[1], NPY_INT32, b, &data[1]);
    for (int i = 0; valid && i < NPR_SOURCES; i++) {
        const npr_source *s = &b->sources[i];
        int kind = i < NPR_FIRST_IMAGE ? i : NPR_COLORS;
        valid =
            parse_source(o[i], &b->sources[i]) &&
            (!s->plane.data ||
             ((int)s->kind == kind && s->plane.width == b->width && s->plane.height == b->height) ||
             npr_invalid("the shape of a buffer"));
    }
    b->orthographic = orthographic;
    b->mask = data[0];
    b->ids = data[1];
    return valid;
}

enum { SURFACE, COLOR, ALBEDO, TILES, COVERED, RANGES, PACKED_RESULTS };

/* None if the buffers have nothing to fill it from. */
static PyObject *new_packed(const npr_buffers *b, int number) {
    const npr_source *s = b->sources;
    if (number == COLOR || number == ALBEDO) {
        return s[NPR_FIRST_IMAGE + number - COLOR].plane.data
                   ? new_image(b->height, b->width, 4, NPY_UINT8)
                   : Py_NewRef(Py_None);
    }
    if (!(b->mask || b->ids || s[NPR_DEPTH_SOURCE].plane.data || s[NPR_NORMAL_SOURCE].plane.data)) {
        return Py_NewRef(Py_None);
    }
    npy_intp tile_words = (npy_intp)(sizeof(npr_tile) / sizeof(uint16_t)) * npr_tiles_in(b->width);
    return number == SURFACE ? new_image(b->height, b->width, 4, NPY_FLOAT32)
           : number == TILES ? npr_new_array(npr_tiles_in(b->height), tile_words, NPY_UINT16)
                             : npr_new_array(b->height, b->width, NPY_BOOL);
}

/* Gives the tuple that the enumeration above lists. */
static PyObject *pack_buffers(PyObject *self, PyObject *arguments) {
    PyObject *tuple = NULL;
    npr_buffers b = {0};
    if (!PyArg_ParseTuple(arguments, "O!ffifIf", &PyTuple_Type, &tuple, &b.radius, &b.flat_depth,
                          &b.other_id, &b.smooth_bend, &b.fringed, &b.least_gap) ||
        !parse_buffers(tuple, &b)) {
        return NULL;
    }
    PyObject *result = PyTuple_New(PACKED_RESULTS);
    void *data[RANGES] = {0};
    for (int i = 0; result && i < RANGES; i++) {
        PyObject *item = new_packed(&b, i);
        if (!item || PyTuple_SetItem(result, i, item)) {
            Py_CLEAR(result);
        } else if (item != Py_None) {
            data[i] = npr_data(item);
        }
    }
    bool done = false;
    npr_packed to = {data[SURFACE], {data[COLOR], data[ALBEDO]}, data[TILES], data[COVERED]};
    npr_range seen[NPR_SOURCES] = {NPR_NO_RANGE, NPR_NO_RANGE, NPR_NO_RANGE, NPR_NO_RANGE};
    NPR_WITHOUT_GIL(done = result && npr_pack_buffers(&b, to, seen));
    PyObject *ranges = done ? Py_BuildValue("NNNN", range_tuple(seen[0]), range_tuple(seen[1]),
                                            range_tuple(seen[2]), range_tuple(seen[3]))
                            : NULL;
    return npr_result_if(ranges && PyTuple_SetItem(result, RANGES, ranges) == 0, result);
}

static PyObject *sum_objects(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    int orthographic = 0;
    int step = 0;
    int count = 0;
    if (!PyArg_ParseTuple(arguments, "Opii", &object, &orthographic, &step, &count)) {
        return NULL;
    }
    PyArrayObject *surface = npr_array(object, NPY_FLOAT32, 3, "a surface");
    if (!surface ||
        !((PyArray_DIM(surface, 2) == 4 && step > 0) || npr_invalid("objects to sum"))) {
        return NULL;
    }
    PyObject *sums = npr_new_array(count, 5, NPY_FLOAT64);
    if (sums) {
        NPR_WITHOUT_GIL(npr_sum_objects(PyArray_DATA(surface), (int)PyArray_DIM(surface, 1),
                                        (int)PyArray_DIM(surface, 0), orthographic, step, count,
                                        npr_data(sums)));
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
    {"convert", convert, METH_VARARGS, NULL},
    {"fit_matcap", fit_matcap, METH_VARARGS, NULL},
    {"pack_buffers", pack_buffers, METH_VARARGS, NULL},
    {"sum_objects", sum_objects, METH_VARARGS, NULL},
    {0},
};
