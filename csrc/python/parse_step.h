#ifndef NPR_PYTHON_PARSE_STEP_H
#define NPR_PYTHON_PARSE_STEP_H

#include "python/parser.h"

/* From a `Step` of _gpu/graph.py, for a pass whose outputs are known. */
bool npr_parse_step(npr_parser *p, PyObject *description, npr_pass *pass);

#endif
