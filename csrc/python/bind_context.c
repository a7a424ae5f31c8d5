/* The driver's description, a program's uniforms, and the hooks round a fork. */
#include "python/binding.h"

#include "gl/context.h"
#include "gl/program.h"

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

/* The messages of two `names` get those of its numbers and of its textures. The first gets any
 * failure. */
static bool list_uniforms(const char *const *sources, const char *label, npr_status *names) {
    if (!npr_context_enter(names)) {
        return false;
    }
    const npr_program *program = npr_program_get(sources, label, names);
    if (program) {
        names[0].message[0] = names[1].message[0] = '\0';
    }
    for (int i = 0; program && i < program->uniform_count; i++) {
        npr_explain(&names[program->uniforms[i].is_texture], "%s ", program->uniforms[i].name);
    }
    npr_context_leave();
    return program != NULL;
}

static PyObject *active_uniforms(PyObject *self, PyObject *arguments) {
    const char *sources[NPR_STAGES] = {0};
    const char *label = NULL;
    if (!PyArg_ParseTuple(arguments, "s(sss)", &label, &sources[0], &sources[1], &sources[2])) {
        return NULL;
    }
    npr_status names[2];
    bool done = false;
    NPR_WITHOUT_GIL(done = list_uniforms(sources, label, names));
    return done ? Py_BuildValue("ss", names[0].message, names[1].message) : npr_raise(names);
}

static PyObject *gpus(PyObject *self, PyObject *unused) {
    enum { ROOM = 64 };
    int numbers[ROOM];
    int count = 0;
    NPR_WITHOUT_GIL(count = npr_context_gpus(numbers, ROOM));
    PyObject *result = npr_new_array(count, 0, NPY_INT32);
    for (int i = 0; result && i < count; i++) {
        ((int32_t *)npr_data(result))[i] = numbers[i];
    }
    return result;
}

static PyObject *use_library(PyObject *self, PyObject *arguments) {
    const char *path = NULL;
    bool done = false;
    if (!PyArg_ParseTuple(arguments, "y", &path)) {
        return NULL;
    }
    NPR_WITHOUT_GIL(done = npr_context_use_library(path));
    return PyBool_FromLong(done);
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
    {"active_uniforms", active_uniforms, METH_VARARGS, NULL},
    {"gpus", gpus, METH_NOARGS, NULL},
    {"use_library", use_library, METH_VARARGS, NULL},
    {"before_fork", before_fork, METH_NOARGS, NULL},
    {"after_fork", after_fork, METH_NOARGS, NULL},
    {0},
};
