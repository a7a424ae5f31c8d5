/* The driver's description, and the hooks round a fork. */
#include "python/binding.h"

#include "gl/context.h"

static bool copy_driver(npr_driver *driver, npr_status *status) {
    if (!npr_context_enter(status)) {
        return false;
    }
    *driver = *npr_context_driver();
    npr_context_leave();
    return true;
}

static PyObject *driver(PyObject *self, PyObject *unused) {
    npr_status status;
    npr_driver d;
    bool done = false;
    NPR_WITHOUT_GIL(done = copy_driver(&d, &status));
    if (!done) {
        return npr_raise(&status);
    }
    return Py_BuildValue("{sssssssssi}", "renderer", d.renderer, "vendor", d.vendor, "gl_version",
                         d.version, "device", d.device, "max_size", d.max_size);
}

static PyObject *before_fork(PyObject *self, PyObject *unused) {
    NPR_WITHOUT_GIL(npr_context_before_fork());
    Py_RETURN_NONE;
}

static PyObject *after_fork(PyObject *self, PyObject *unused) {
    npr_context_after_fork();
    Py_RETURN_NONE;
}

PyMethodDef npr_context_methods[] = {
    {"driver", driver, METH_NOARGS, NULL},
    {"before_fork", before_fork, METH_NOARGS, NULL},
    {"after_fork", after_fork, METH_NOARGS, NULL},
    {0},
};
