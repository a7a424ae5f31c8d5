/* The parts of a job that describe the C rasteriser's work, and the tiles that it finds. */
#ifndef NPR_PYTHON_PARSE_RASTER_H
#define NPR_PYTHON_PARSE_RASTER_H

#include "python/parser.h"

#include "raster/raster.h"

/* None gives the whole target. */
bool npr_parse_region(npr_parser *p, PyObject *description, npr_region *region);
/* From `Batches.raster`, for a page of this size. */
npr_raster *npr_parse_raster(npr_parser *p, PyObject *description, int width, int height);

/* Fills `texture` from what _frame/scenes/mip_levels.py describes, and gives its levels, borrowed.
 */
PyArrayObject *npr_parse_texture(PyObject *description, npr_texture *texture, npr_texel_kind *kind);

#endif
