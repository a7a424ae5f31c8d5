/* Turns nested tuples into structs. The caller's tuples keep every string, capsule and array
 * alive while the GIL is released. Functions raise an exception when they fail. */
#ifndef NPR_PYTHON_PARSER_H
#define NPR_PYTHON_PARSER_H

#include "python/binding.h"

#include "arena.h"
#include "gl/job.h"

typedef struct {
    npr_job job;
    npr_arena arena;
    npr_tile_map **maps; /* by slot: what the rasteriser finds as it fills that one first */
} npr_parser;

typedef bool (*npr_item_parser)(npr_parser *p, PyObject *item, void *out);

bool npr_invalid(const char *what);
/* Zeroed memory that lasts as long as the parser. */
void *npr_parser_alloc(npr_parser *p, size_t count, size_t size);
bool npr_is_slot(const npr_parser *p, long slot);
/* Parses a tuple of at most `room` numbers of slots. */
bool npr_parse_slots(npr_parser *p, PyObject *tuple, int *slots, int room, int *count);
/* Parses each item of a tuple into a new array of `size`-byte items. */
void *npr_parse_all(npr_parser *p, PyObject *tuple, size_t size, npr_item_parser parse, int *count);
/* None gives NULL. */
bool npr_parse_buffer(PyObject *item, npr_resource **buffer);

#endif
