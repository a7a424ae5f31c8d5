/* Cutting, refining and simplifying polylines. */
#include "python/binding.h"

#include "lines/polylines.h"
#include "lines/simplify.h"

static PyObject *simplify(PyObject *self, PyObject *arguments) {
    PyObject *points = NULL;
    double tolerance = 0;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "Od", &points, &tolerance) ||
        !npr_rows(points, NPY_FLOAT64, &count, sizeof(npr_vertex) / sizeof(double), "points")) {
        return NULL;
    }
    PyObject *kept = npr_new_array(count, 0, NPY_UINT8);
    if (kept) {
        NPR_WITHOUT_GIL(npr_simplify(npr_data(points), (size_t)count, tolerance, npr_data(kept)));
    }
    return kept;
}

static PyObject *cut_where(PyObject *self, PyObject *arguments) {
    PyObject *places = NULL;
    PyObject *labels = NULL;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OO", &places, &labels) ||
        !npr_rows(places, NPY_INT64, &count, 1, "places") ||
        !npr_rows(labels, NPY_INT64, &count, 1, "labels")) {
        return NULL;
    }
    npy_intp made = (npy_intp)npr_cut_where(npr_data(places), npr_data(labels), (size_t)count,
                                            (npr_cut_points){0});
    PyObject *out[] = {npr_new_array(made, 0, NPY_INT64), npr_new_array(made, 0, NPY_INT64),
                       npr_new_array(made, 0, NPY_BOOL)};
    if (out[0] && out[1] && out[2]) {
        npr_cut_where(npr_data(places), npr_data(labels), (size_t)count,
                      (npr_cut_points){npr_data(out[0]), npr_data(out[1]), npr_data(out[2])});
    }
    return Py_BuildValue("NNN", out[0], out[1], out[2]);
}

static PyObject *points_between(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    PyObject *rows = NULL;
    PyObject *shares = NULL;
    unsigned moving = 0;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OOOI", &object, &rows, &shares, &moving) ||
        !npr_array(object, NPY_FLOAT64, 2, "points") ||
        !npr_rows(rows, NPY_INT64, &count, 1, "rows") ||
        !npr_rows(shares, NPY_FLOAT64, &count, 1, "shares")) {
        return NULL;
    }
    const npy_intp *shape = PyArray_DIMS((PyArrayObject *)object);
    npr_point_table table = {npr_data(object), (size_t)shape[0], (size_t)shape[1], moving};
    PyObject *found = npr_new_array(count, shape[1], NPY_FLOAT64);
    if (found && !npr_points_between(table, npr_data(rows), npr_data(shares), (size_t)count,
                                     npr_data(found))) {
        Py_CLEAR(found);
        PyErr_SetString(PyExc_IndexError, "a row is not among the points");
    }
    return found;
}

PyMethodDef npr_polyline_methods[] = {
    {"simplify", simplify, METH_VARARGS, NULL},
    {"cut_where", cut_where, METH_VARARGS, NULL},
    {"points_between", points_between, METH_VARARGS, NULL},
    {0},
};
