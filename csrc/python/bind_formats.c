/* The scanners behind the mesh readers. Their lists become float64 arrays without a copy. */
#include "python/binding.h"

#include "formats/formats.h"
#include "geometry/polygons.h"

enum { MOST_PROPERTIES = 1024 };

static void free_values(PyObject *capsule) {
    free(PyCapsule_GetPointer(capsule, NULL));
}

/* Takes the list's memory over, whether or not it succeeds. */
static PyObject *as_array(npr_vector list) {
    npy_intp count = (npy_intp)list.count;
    if (!list.items) {
        return npr_new_array(0, 0, NPY_FLOAT64);
    }
    PyObject *owner = PyCapsule_New(list.items, NULL, free_values);
    if (!owner) {
        free(list.items);
        return NULL;
    }
    PyObject *array = PyArray_SimpleNewFromData(1, &count, NPY_FLOAT64, list.items);
    if (!array) {
        Py_DECREF(owner);
    } else if (PyArray_SetBaseObject((PyArrayObject *)array, owner) < 0) {
        Py_CLEAR(array);
    }
    return array;
}

static PyObject *as_arrays(bool done, const npr_status *status, const npr_vector *lists,
                           int count) {
    PyObject *arrays = done ? PyTuple_New(count) : npr_raise(status);
    for (int i = 0; i < count; i++) {
        if (!arrays) {
            free(lists[i].items);
            continue;
        }
        PyObject *array = as_array(lists[i]);
        if (!array || PyTuple_SetItem(arrays, i, array) < 0) {
            Py_CLEAR(arrays);
        }
    }
    return arrays;
}

static bool cursor(PyObject *object, Py_ssize_t offset, npr_text *text) {
    PyArrayObject *bytes = (PyArrayObject *)object;
    if (!PyArray_Check(object) || !PyArray_ISCARRAY_RO(bytes) || offset < 0 ||
        offset > PyArray_NBYTES(bytes)) {
        PyErr_SetString(PyExc_TypeError, "expected a contiguous array and an offset inside it");
        return false;
    }
    const char *start = PyArray_DATA(bytes);
    *text = (npr_text){start, start + offset, start + PyArray_NBYTES(bytes)};
    return true;
}

static PyObject *scan_numbers(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    Py_ssize_t offset = 0;
    const char *keyword = NULL;
    npr_text text;
    if (!PyArg_ParseTuple(arguments, "Onz", &object, &offset, &keyword) ||
        !cursor(object, offset, &text)) {
        return NULL;
    }
    npr_vector lists[2] = {0};
    npr_status status;
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_scan_numbers(text, keyword, &lists[0], &lists[1], &status));
    return as_arrays(done, &status, lists, 2);
}

static PyObject *scan_obj(PyObject *self, PyObject *object) {
    npr_text text;
    if (!cursor(object, 0, &text)) {
        return NULL;
    }
    npr_vector lists[NPR_OBJ_LISTS] = {0};
    npr_status status;
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_scan_obj(text, lists, &status));
    return as_arrays(done, &status, lists, NPR_OBJ_LISTS);
}

static PyObject *scan_records(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    Py_ssize_t offset = 0;
    unsigned long long count = 0;
    int swap = 0;
    const char *types = NULL; /* two characters for each property; '-' for no length */
    Py_ssize_t length = 0;
    npr_text data;
    if (!PyArg_ParseTuple(arguments, "OnKps#", &object, &offset, &count, &swap, &types, &length) ||
        !cursor(object, offset, &data)) {
        return NULL;
    }
    if (length / 2 > MOST_PROPERTIES) {
        return PyErr_Format(PyExc_ValueError, "it has more than %d properties", MOST_PROPERTIES);
    }
    int width = (int)length / 2;
    npr_property *properties = calloc((size_t)width + 1, sizeof *properties);
    npr_vector *lists = calloc(2 * (size_t)width + 1, sizeof *lists);
    PyObject *result = NULL;
    if (properties && lists) {
        for (int i = 0; i < width; i++) {
            properties[i].length_type = (char)(types[2 * i] == '-' ? 0 : types[2 * i]);
            properties[i].type = types[2 * i + 1];
        }
        npr_status status;
        bool done = false;
        NPR_WITHOUT_GIL(done = npr_scan_records(&data, count, swap, properties, width, &status));
        for (int i = 0; i < width; i++) {
            lists[2 * i] = properties[i].values;
            lists[2 * i + 1] = properties[i].lengths;
        }
        result = as_arrays(done, &status, lists, 2 * width);
    } else {
        PyErr_NoMemory();
    }
    free(properties);
    free(lists);
    return result ? Py_BuildValue("Nn", result, (Py_ssize_t)(data.at - data.start)) : NULL;
}

static PyObject *triangulate(PyObject *self, PyObject *arguments) {
    PyObject *objects[3] = {0};
    if (!PyArg_ParseTuple(arguments, "OOO", &objects[0], &objects[1], &objects[2])) {
        return NULL;
    }
    PyArrayObject *positions = npr_array(objects[0], NPY_FLOAT64, 2, "positions");
    PyArrayObject *vertices = positions ? npr_array(objects[1], NPY_INT32, 1, "vertices") : NULL;
    PyArrayObject *polygons = vertices ? npr_array(objects[2], NPY_INT32, 1, "sizes") : NULL;
    if (!polygons) {
        return NULL;
    }
    const int32_t *numbers = PyArray_DATA(vertices);
    const int32_t *sizes = PyArray_DATA(polygons);
    int32_t count = (int32_t)PyArray_DIM(polygons, 0);
    npy_intp corners = 0;
    npy_intp cuts = 0;
    bool valid = PyArray_DIM(positions, 1) == 3;
    for (int32_t i = 0; i < count; i++) {
        valid &= sizes[i] >= 0;
        corners += sizes[i];
        cuts += sizes[i] > 2 ? sizes[i] - 2 : 0;
    }
    valid &= corners == PyArray_DIM(vertices, 0);
    for (npy_intp i = 0; valid && i < corners; i++) {
        valid = numbers[i] >= 0 && numbers[i] < PyArray_DIM(positions, 0);
    }
    PyObject *triangles = valid ? npr_new_array(cuts, 3, NPY_INT32)
                                : PyErr_Format(PyExc_ValueError, "the polygons are inconsistent");
    if (triangles) {
        npr_status status;
        bool done = false;
        NPR_WITHOUT_GIL(done = npr_triangulate(PyArray_DATA(positions), numbers, sizes, count,
                                               npr_data(triangles), &status));
        if (!done) {
            Py_DECREF(triangles);
            return npr_raise(&status);
        }
    }
    return triangles;
}

PyMethodDef npr_format_methods[] = {
    {"scan_numbers", scan_numbers, METH_VARARGS, NULL},
    {"scan_obj", scan_obj, METH_O, NULL},
    {"scan_records", scan_records, METH_VARARGS, NULL},
    {"triangulate", triangulate, METH_VARARGS, NULL},
    {0},
};
