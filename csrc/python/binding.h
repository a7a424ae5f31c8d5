/* Shared by the files of the Python binding, which alone include Python's and NumPy's headers. */
#ifndef NPR_PYTHON_BINDING_H
#define NPR_PYTHON_BINDING_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#define PY_ARRAY_UNIQUE_SYMBOL npr_numpy_api
#ifndef NPR_IMPORTS_NUMPY
#define NO_IMPORT_ARRAY
#endif
#include "geometry/geometry.h"
#include "status.h"

#include <numpy/arrayobject.h>

/* Runs a statement with the GIL released. */
#define NPR_WITHOUT_GIL(statement)                                                                 \
    do {                                                                                           \
        PyThreadState *thread = PyEval_SaveThread();                                               \
        statement;                                                                                 \
        PyEval_RestoreThread(thread);                                                              \
    } while (0)

/* Raises the exception that `status` describes, and returns NULL. */
PyObject *npr_raise(const npr_status *status);

/* `object` as a C-contiguous array of `type` with `dimensions`, or NULL with TypeError raised.
 * Nothing is converted, and the reference is borrowed. */
PyArrayObject *npr_array(PyObject *object, int type, int dimensions, const char *name);

/* Whether `object` is such an array of *rows x columns. A negative *rows is set from the array. */
bool npr_rows(PyObject *object, int type, npy_intp *rows, npy_intp columns, const char *name);

/* Passes a result on, or releases it and raises MemoryError. */
PyObject *npr_result_if(bool done, PyObject *result);

/* A new zeroed array; 1-D if `columns` is 0. */
PyObject *npr_new_array(npy_intp rows, npy_intp columns, int type);

static inline void *npr_data(PyObject *array) {
    return PyArray_DATA((PyArrayObject *)array);
}

/* Checks that faces index positions, and points `mesh` at them. */
bool npr_parse_mesh(PyObject *positions, PyObject *faces, npr_mesh *mesh);

/* The resource in a capsule from `buffer` or `texture`, or NULL with an exception raised. */
struct npr_resource *npr_resource_of(PyObject *capsule);

extern PyMethodDef npr_context_methods[], npr_resource_methods[], npr_job_methods[],
    npr_geometry_methods[], npr_raster_methods[], npr_format_methods[], npr_image_methods[],
    npr_line_methods[], npr_trace_methods[], npr_buffer_methods[], npr_pose_methods[],
    npr_polyline_methods[];

#endif
