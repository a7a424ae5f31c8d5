#include "python/parser.h"

bool npr_invalid(const char *what) {
    PyErr_Format(PyExc_ValueError, "invalid job: %s", what);
    return false;
}

void *npr_parse_all(npr_parser *p, PyObject *tuple, size_t size, npr_item_parser parse,
                    int *count) {
    Py_ssize_t length = PyTuple_Size(tuple);
    if (length < 0) {
        return NULL;
    }
    char *items = npr_arena_alloc(&p->arena, (size_t)length, size);
    if (!items) {
        return PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; i < length; i++) {
        if (!parse(p, PyTuple_GetItem(tuple, i), items + (size_t)i * size)) {
            return NULL;
        }
    }
    *count = (int)length;
    return items;
}

bool npr_parse_buffer(PyObject *item, npr_resource **buffer) {
    if (item == Py_None) {
        return true;
    }
    *buffer = npr_resource_of(item);
    return *buffer && (!(*buffer)->format || npr_invalid("a texture as a buffer"));
}
