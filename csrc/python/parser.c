#include "python/parser.h"

bool npr_invalid(const char *what) {
    PyErr_Format(PyExc_ValueError, "invalid job: %s", what);
    return false;
}

void *npr_parser_alloc(npr_parser *p, size_t count, size_t size) {
    void *memory = npr_arena_alloc(&p->arena, count, size);
    return memory ? memory : PyErr_NoMemory();
}

bool npr_is_slot(const npr_parser *p, long slot) {
    return (slot >= 0 && slot < p->job.slot_count) || npr_invalid("no such slot");
}

bool npr_parse_slots(npr_parser *p, PyObject *tuple, int *slots, int room, int *count) {
    Py_ssize_t length = PyTuple_Size(tuple);
    if (length < 0 || length > room) {
        return npr_invalid("a pass's count of images");
    }
    for (*count = 0; *count < length; ++*count) {
        long slot = PyLong_AsLong(PyTuple_GetItem(tuple, *count));
        if (!npr_is_slot(p, slot)) {
            return false;
        }
        slots[*count] = (int)slot;
    }
    return true;
}

void *npr_parse_all(npr_parser *p, PyObject *tuple, size_t size, npr_item_parser parse,
                    int *count) {
    Py_ssize_t length = PyTuple_Size(tuple);
    if (length < 0) {
        return NULL;
    }
    char *items = npr_parser_alloc(p, (size_t)length, size);
    for (Py_ssize_t i = 0; items && i < length; i++) {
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
