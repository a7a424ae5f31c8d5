/* Turns nested tuples into structs. The caller's tuples keep every string, capsule and array
 * alive while the GIL is released. Functions raise an exception when they fail. */
#ifndef NPR_PYTHON_PARSER_H
#define NPR_PYTHON_PARSER_H

#include "python/binding.h"

#include "arena.h"
#include "gl/runner.h"

typedef struct {
    npr_job job;
    npr_arena arena;
    npr_tile_map **maps; /* by slot: what the rasteriser finds as it fills that one first */
} npr_parser;

typedef bool (*npr_item_parser)(npr_parser *p, PyObject *item, void *out);

bool npr_invalid(const char *what);
/* Parses each item of a tuple into a new array of `size`-byte items. */
void *npr_parse_all(npr_parser *p, PyObject *tuple, size_t size, npr_item_parser parse, int *count);
/* None gives NULL. */
bool npr_parse_buffer(PyObject *item, npr_resource **buffer);

#endif
