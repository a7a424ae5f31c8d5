#ifndef NPR_PYTHON_PARSE_TRACING_H
#define NPR_PYTHON_PARSE_TRACING_H

#include "python/binding.h"

#include "trace/trace.h"

/* From a `Tracing` of _gpu/graph.py. Each layer starts with its array, or with None. */
bool npr_parse_tracing(PyObject *tuple, npr_tracing *tracing);

#endif
