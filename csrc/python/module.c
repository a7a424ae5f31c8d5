/* npr._core: the module, and helpers for its functions. Signatures are in src/npr/_core.pyi. */
#define NPR_IMPORTS_NUMPY
#include "python/binding.h"

#include "image/texture.h"

static PyObject *exception_type(npr_code code) {
    if (code == NPR_NO_MEMORY || code == NPR_BAD_VALUE) {
        return Py_NewRef(code == NPR_NO_MEMORY ? PyExc_MemoryError : PyExc_ValueError);
    }
    PyObject *errors = PyImport_ImportModule("npr._base.errors");
    if (!errors) {
        return NULL;
    }
    PyObject *type =
        PyObject_GetAttrString(errors, code == NPR_BAD_SHADER ? "ShaderError" : "ContextError");
    Py_DECREF(errors);
    return type;
}

PyObject *npr_raise(const npr_status *status) {
    PyObject *type = exception_type(status->code);
    if (type) {
        PyErr_Format(type, "%s", status->message); /* replaces bytes that are not UTF-8 */
        Py_DECREF(type);
    }
    return NULL;
}

PyArrayObject *npr_array(PyObject *object, int type, int dimensions, const char *name) {
    PyArrayObject *array = (PyArrayObject *)object;
    if (!PyArray_Check(object) || !PyArray_EquivTypenums(PyArray_TYPE(array), type) ||
        PyArray_NDIM(array) != dimensions || !PyArray_ISCARRAY_RO(array)) {
        PyErr_Format(PyExc_TypeError, "%s must be a contiguous %d-D array of the expected dtype",
                     name, dimensions);
        return NULL;
    }
    for (int i = 0; i < dimensions; i++) {
        if (PyArray_DIM(array, i) > INT32_MAX / 4) {
            PyErr_Format(PyExc_ValueError, "%s is too large", name);
            return NULL;
        }
    }
    return array;
}

bool npr_rows(PyObject *object, int type, npy_intp *rows, npy_intp columns, const char *name) {
    PyArrayObject *array = npr_array(object, type, 2, name);
    if (!array) {
        return false;
    }
    if (PyArray_DIM(array, 1) != columns || (*rows >= 0 && PyArray_DIM(array, 0) != *rows)) {
        PyErr_Format(PyExc_ValueError, "%s has the wrong shape", name);
        return false;
    }
    *rows = PyArray_DIM(array, 0);
    return true;
}

PyObject *npr_result_if(bool done, PyObject *result) {
    if (done) {
        return result;
    }
    Py_XDECREF(result);
    return PyErr_NoMemory();
}

PyObject *npr_new_array(npy_intp rows, npy_intp columns, int type) {
    npy_intp shape[] = {rows, columns};
    return PyArray_ZEROS(columns ? 2 : 1, shape, type, 0);
}

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "npr._core", .m_size = -1};

PyMODINIT_FUNC PyInit__core(void) {
    PyMethodDef *tables[] = {npr_context_methods,
                             npr_resource_methods,
                             npr_job_methods,
                             npr_geometry_methods,
                             npr_raster_methods,
                             npr_format_methods,
                             npr_image_methods,
                             npr_line_methods,
                             npr_trace_methods,
                             npr_buffer_methods,
                             npr_pose_methods,
                             npr_polyline_methods,
                             NULL};
    import_array();
    npr_texture_prepare();
    PyObject *module = PyModule_Create(&definition);
    for (PyMethodDef **table = tables; module && *table; table++) {
        if (PyModule_AddFunctions(module, *table) < 0) {
            Py_CLEAR(module);
        }
    }
    return module;
}
