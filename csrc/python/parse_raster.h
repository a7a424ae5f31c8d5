/* The parts of a job that describe the C rasteriser's work, and the tiles that it finds. */
#ifndef NPR_PYTHON_PARSE_RASTER_H
#define NPR_PYTHON_PARSE_RASTER_H

#include "python/parser.h"

/* None gives the whole target. */
bool npr_parse_region(npr_parser *p, PyObject *description, npr_region *region);
/* Makes a pass, whose targets are known, one that the C rasteriser fills. */
bool npr_parse_raster(npr_parser *p, PyObject *description, npr_pass *pass);

/* Fills `texture` from what _frame/scenes/mip_levels.py describes, and gives its levels, borrowed.
 */
PyArrayObject *npr_parse_texture(PyObject *description, npr_texture *texture, npr_texel_kind *kind);
/* Gives a pass an empty map of its first output, which later regions may name. */
bool npr_give_tiles(npr_parser *p, npr_pass *pass);

#endif
