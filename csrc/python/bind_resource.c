/* Buffers and textures as capsules, each of which keeps its array alive. */
#include "python/parse_raster.h"

#include "gl/resource.h"

static const char capsule_name[] = "npr.resource";

npr_resource *npr_resource_of(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, capsule_name);
}

static void destroy(PyObject *capsule) {
    npr_resource_drop(npr_resource_of(capsule));
    Py_DecRef(PyCapsule_GetContext(capsule));
}

static PyObject *capsule_of(npr_resource description, PyObject *kept) {
    npr_resource *resource = npr_resource_new(description);
    if (!resource) {
        return PyErr_NoMemory();
    }
    PyObject *capsule = PyCapsule_New(resource, capsule_name, destroy);
    if (!capsule) {
        npr_resource_drop(resource);
        return NULL;
    }
    PyCapsule_SetContext(capsule, Py_NewRef(kept));
    return capsule;
}

static PyObject *wrap(PyArrayObject *array, npr_resource description) {
    if (PyArray_SIZE(array) == 0) {
        return PyErr_Format(PyExc_ValueError, "cannot upload an empty array");
    }
    description.data = PyArray_DATA(array);
    description.bytes = (size_t)PyArray_NBYTES(array);
    if (!description.width) {
        description.height = (int)PyArray_DIM(array, 0);
        description.width = (int)PyArray_DIM(array, 1);
    }
    return capsule_of(description, (PyObject *)array);
}

static PyObject *target(PyObject *self, PyObject *arguments) {
    npr_resource description = {0};
    const char *name = NULL;
    if (!PyArg_ParseTuple(arguments, "sii", &name, &description.width, &description.height)) {
        return NULL;
    }
    description.format = npr_format_named(name);
    bool valid = description.format && description.width > 0 && description.height > 0;
    return valid || npr_invalid("a target's format") ? capsule_of(description, Py_None) : NULL;
}

static PyObject *buffer(PyObject *self, PyObject *object) {
    bool indices = PyArray_Check(object) && PyArray_ISINTEGER((PyArrayObject *)object);
    PyArrayObject *array = npr_array(object, indices ? NPY_INT32 : NPY_FLOAT32, 2, "a buffer");
    if (!array) {
        return NULL;
    }
    uint32_t highest = 0;
    const uint32_t *values = PyArray_DATA(array);
    for (npy_intp i = 0, count = indices ? PyArray_SIZE(array) : 0; i < count; i++) {
        highest = values[i] > highest ? values[i] : highest;
    }
    if (highest >= INT32_MAX) {
        return PyErr_Format(PyExc_ValueError, "an index is negative");
    }
    return wrap(array, (npr_resource){.vertices_needed = indices ? (int)highest + 1 : 0});
}

static PyObject *texture(PyObject *self, PyObject *arguments) {
    PyObject *object = NULL;
    const char *name = NULL;
    unsigned filter = 0;
    unsigned across = 0;
    unsigned down = 0;
    if (!PyArg_ParseTuple(arguments, "OsIII", &object, &name, &filter, &across, &down)) {
        return NULL;
    }
    const npr_format *format = npr_format_named(name);
    if (!format || filter > NPR_FILTER_LINEAR || across > NPR_WRAP_MIRROR ||
        down > NPR_WRAP_MIRROR) {
        return PyErr_Format(PyExc_ValueError, "unknown texture format or sampling");
    }
    PyArrayObject *array =
        npr_array(object, format->floating ? NPY_FLOAT32 : NPY_UINT8, 3, "a texture");
    if (!array) {
        return NULL;
    }
    if (PyArray_DIM(array, 2) != format->channels) {
        return PyErr_Format(PyExc_ValueError, "%s needs %d channels", name, format->channels);
    }
    return wrap(array, (npr_resource){.format = format, .filter = filter, .wrap = {across, down}});
}

static PyObject *mipmapped_texture(PyObject *self, PyObject *description) {
    npr_texture texture = {0};
    npr_texel_kind kind = NPR_TEXELS_SRGB;
    PyArrayObject *levels = npr_parse_texture(description, &texture, &kind);
    if (!levels) {
        return NULL;
    }
    return wrap(
        levels,
        (npr_resource){.format = npr_format_named(kind == NPR_TEXELS_LINEAR ? "rgba8" : "srgba8"),
                       .width = texture.levels[0].width,
                       .height = texture.levels[0].height,
                       .filter = texture.nearest ? NPR_FILTER_MIPMAP_NEAREST : NPR_FILTER_MIPMAP,
                       .wrap = {texture.wrap[0], texture.wrap[1]}});
}

PyMethodDef npr_resource_methods[] = {
    {"buffer", buffer, METH_O, NULL},
    {"mipmapped_texture", mipmapped_texture, METH_O, NULL},
    {"target", target, METH_VARARGS, NULL},
    {"texture", texture, METH_VARARGS, NULL},
    {0},
};
