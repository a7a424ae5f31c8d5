/* Traced curves, and the room between strokes, over NumPy arrays. */
#include "python/parse_tracing.h"

static bool parse_layer(PyObject *item, npr_layer *layer) {
    PyObject *source = NULL;
    if (!PyArg_ParseTuple(item, "Oi(ff)ffff", &source, &layer->samples, &layer->cell_x,
                          &layer->cell_y, &layer->widest, &layer->shortest, &layer->merging,
                          &layer->chance)) {
        return false;
    }
    if (source == Py_None) {
        return true;
    }
    PyArrayObject *array = npr_array(source, NPY_UINT8, 3, "a layer");
    if (!array) {
        return false;
    }
    if (PyArray_DIM(array, 2) != 4 || !PyArray_ISWRITEABLE(array)) {
        PyErr_SetString(PyExc_ValueError, "a layer must be writable, with four channels");
        return false;
    }
    layer->texels = PyArray_DATA(array);
    layer->height = (int)PyArray_DIM(array, 0);
    layer->width = (int)PyArray_DIM(array, 1);
    return true;
}

bool npr_parse_tracing(PyObject *tuple, npr_tracing *tracing) {
    PyObject *layers = NULL;
    int antialias = 0;
    int spaced = 0;
    if (!PyArg_ParseTuple(tuple, "O!(ii)ffpp", &PyTuple_Type, &layers, &tracing->width,
                          &tracing->height, &tracing->unit, &tracing->reach, &antialias, &spaced)) {
        return false;
    }
    tracing->antialias = antialias;
    tracing->spaced = spaced;
    if (PyTuple_Size(layers) > NPR_MOST_LAYERS) {
        PyErr_SetString(PyExc_ValueError, "too many layers to trace");
        return false;
    }
    tracing->layer_count = (int)PyTuple_Size(layers);
    for (int i = 0; i < tracing->layer_count; i++) {
        if (!parse_layer(PyTuple_GetItem(layers, i), &tracing->layers[i])) {
            return false;
        }
    }
    return true;
}

/* Rows of x, y, width, tag, layer, closed, and the place that lines/lines.h describes. */
static PyObject *table_of(const npr_curves *curves) {
    enum { COLUMNS = 7, FIRST = 1, LAST = 2, FREE = 4 };
    PyObject *table = npr_new_array((npy_intp)curves->dots.count, COLUMNS, NPY_FLOAT64);
    const npr_curve *all = curves->curves.items;
    for (const npr_curve *c = all; table && c < all + curves->curves.count; c++) {
        for (int32_t i = 0; i < c->count; i++) {
            const npr_dot *dot = (const npr_dot *)curves->dots.items + c->first + i;
            int place = i == 0              ? FIRST | FREE * c->free[0]
                        : i == c->count - 1 ? LAST | FREE * c->free[1]
                                            : 0;
            double row[COLUMNS] = {dot->x,   dot->y,    dot->width, dot->tag,
                                   c->layer, c->closed, place};
            memcpy((double *)npr_data(table) + COLUMNS * (size_t)(c->first + i), row, sizeof row);
        }
    }
    return table;
}

static PyObject *trace_curves(PyObject *self, PyObject *arguments) {
    npr_tracing tracing = {0};
    PyObject *tuple = NULL;
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &tuple) ||
        !npr_parse_tracing(tuple, &tracing)) {
        return NULL;
    }
    for (int i = 0; i < tracing.layer_count; i++) {
        if (!tracing.layers[i].texels) {
            return PyErr_Format(PyExc_TypeError, "a layer must be an array");
        }
    }
    npr_curves curves = {0};
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_trace(&tracing, &curves));
    PyObject *table = done ? table_of(&curves) : PyErr_NoMemory();
    npr_free_curves(&curves);
    return table;
}

/* Takes rows of npr_dot, and for each curve its count of dots, layer, rank, merging and closedness.
 * With no unit, it finds doubles. */
static PyObject *find_room(PyObject *self, PyObject *arguments) {
    enum { COUNT, LAYER, RANK, MERGING, CLOSED, COLUMNS };
    PyObject *dots = NULL;
    PyObject *rows = NULL;
    float unit = NAN;
    npy_intp dot_count = -1;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OO|f", &dots, &rows, &unit) ||
        !npr_rows(dots, NPY_FLOAT32, &dot_count, sizeof(npr_dot) / sizeof(float), "dots") ||
        !npr_rows(rows, NPY_FLOAT64, &count, COLUMNS, "curves")) {
        return NULL;
    }
    npr_curve *all = calloc((size_t)count + 1, sizeof *all);
    if (!all) {
        return PyErr_NoMemory();
    }
    const double *row = npr_data(rows);
    int32_t first = 0;
    for (npy_intp i = 0; i < count; first += all[i++].count, row += COLUMNS) {
        if (!(row[COUNT] >= 1 && row[COUNT] <= (double)(dot_count - first))) {
            free(all);
            return PyErr_Format(PyExc_ValueError, "a curve's count of dots is out of range");
        }
        all[i] = (npr_curve){.first = first,
                             .count = (int32_t)row[COUNT],
                             .layer = (int)row[LAYER],
                             .rank = (float)row[RANK],
                             .merging = (float)row[MERGING],
                             .closed = row[CLOSED] > 0};
    }
    npr_curves curves = {{npr_data(dots), (size_t)dot_count, 0}, {all, (size_t)count, 0}};
    PyObject *rooms = npr_new_array(dot_count, sizeof(npr_spacing) / sizeof(float), NPY_FLOAT32);
    bool done = false;
    NPR_WITHOUT_GIL(done =
                        rooms && (isnan(unit) ? npr_find_doubles(&curves, npr_data(rooms))
                                              : npr_find_spacing(&curves, unit, npr_data(rooms))));
    free(all);
    return npr_result_if(done, rooms);
}

PyMethodDef npr_trace_methods[] = {
    {"trace_curves", trace_curves, METH_VARARGS, NULL},
    {"find_room", find_room, METH_VARARGS, NULL},
    {0},
};
