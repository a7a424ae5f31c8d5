/* Each kind of step has a parser, which checks that the pass has the images that it takes. */
#include "python/parse_step.h"

#include "python/parse_raster.h"
#include "python/parse_tracing.h"
#include "steps/steps.h"

static const npr_slot *output_of(const npr_parser *p, const npr_pass *pass, int number) {
    return &p->job.slots[pass->outputs[number]];
}

static bool is_all_rgba8(const npr_parser *p, const npr_pass *pass, int input_count) {
    const npr_format *rgba8 = npr_format_named("rgba8");
    bool valid = pass->step->input_count == input_count && pass->output_count == 1 &&
                 output_of(p, pass, 0)->format == rgba8;
    for (int i = 0; valid && i < input_count; i++) {
        valid = p->job.slots[pass->step->inputs[i]].format == rgba8;
    }
    return valid || npr_invalid("a step's images");
}

static npr_raster *parse_raster(npr_parser *p, PyObject *parameters, npr_pass *pass) {
    const npr_slot *first = output_of(p, pass, 0);
    npr_raster *raster = npr_parse_raster(p, parameters, first->width, first->height);
    pass->step->parameters = raster;
    return raster;
}

static bool parse_shadow_map(npr_parser *p, PyObject *parameters, npr_pass *pass) {
    const npr_raster *raster = parse_raster(p, parameters, pass);
    return raster && ((raster->per_side == 1 && pass->output_count == 1 &&
                       output_of(p, pass, 0)->format == npr_format_named("r32f")) ||
                      npr_invalid("a shadow map's target"));
}

static bool parse_surface(npr_parser *p, PyObject *parameters, npr_pass *pass) {
    static const char *const formats[] = {"rgba32f", "rgba8",   "rgba32f", "rgba8",
                                          "rgba8",   "rgba32f", "rgba32f", "rgba8"};
    const npr_raster *raster = parse_raster(p, parameters, pass);
    if (!raster) {
        return false;
    }
    bool valid = pass->output_count == (raster->per_side == 1 ? NPR_SAMPLES : NPR_MEAN_ALBEDO + 1);
    for (int i = 0; valid && i < pass->output_count; i++) {
        const npr_slot *slot = output_of(p, pass, i);
        int fineness = i < NPR_ALBEDO || i == NPR_MEAN_ALBEDO ? 1 : raster->per_side;
        valid = slot->format == npr_format_named(formats[i]) &&
                slot->width == npr_samples_in(raster->width, fineness) &&
                slot->height == npr_samples_in(raster->height, fineness);
    }
    pass->step->workspace = 1U << NPR_ALBEDO;
    pass->step->sparse = 1U << NPR_EDGE_SAMPLES;
    npr_tile_map *map = p->maps[pass->outputs[0]] = &pass->tiles;
    *map = (npr_tile_map){NULL, npr_tiles_in(raster->width), npr_tiles_in(raster->height)};
    map->tiles = npr_parser_alloc(p, (size_t)map->across * (size_t)map->down, sizeof(npr_tile));
    return map->tiles && (valid || npr_invalid("the rasteriser's targets"));
}

static bool parse_tracing(npr_parser *p, PyObject *parameters, npr_pass *pass) {
    npr_tracing *tracing = npr_parser_alloc(p, 1, sizeof *tracing);
    pass->step->parameters = tracing;
    return tracing && npr_parse_tracing(parameters, tracing) &&
           is_all_rgba8(p, pass,
                        tracing->layer_count + (pass->step->input_count > tracing->layer_count));
}

/* At most one number, and one image that becomes another of its size. */
static bool parse_filter(npr_parser *p, PyObject *parameters, npr_pass *pass) {
    float *number = npr_parser_alloc(p, 1, sizeof *number);
    pass->step->parameters = number;
    if (!number || !PyArg_ParseTuple(parameters, "|f", number) || !is_all_rgba8(p, pass, 1)) {
        return false;
    }
    const npr_slot *from = &p->job.slots[pass->step->inputs[0]];
    const npr_slot *to = output_of(p, pass, 0);
    return (from->width == to->width && from->height == to->height) || npr_invalid("a step's size");
}

static const struct {
    const char *name;
    bool (*parse)(npr_parser *p, PyObject *parameters, npr_pass *pass);
    bool (*run)(const void *parameters, npr_step_images *images);
} kinds[] = {
    {"the surface", parse_surface, npr_surface_step},
    {"a shadow map", parse_shadow_map, npr_shadow_map_step},
    {"tracing lines", parse_tracing, npr_tracing_step},
    {"merging small regions", parse_filter, npr_small_regions_step},
    {"keeping spots", parse_filter, npr_spots_step},
    {"hysteresis", parse_filter, npr_hysteresis_step},
};

bool npr_parse_step(npr_parser *p, PyObject *description, npr_pass *pass) {
    npr_step *step = pass->step = npr_parser_alloc(p, 1, sizeof *step);
    PyObject *parameters = NULL;
    PyObject *inputs = NULL;
    if (!step ||
        !PyArg_ParseTuple(description, "sO!O", &step->label, &PyTuple_Type, &parameters, &inputs) ||
        !npr_parse_slots(p, inputs, step->inputs, NPR_MAX_STEP_INPUTS, &step->input_count)) {
        return false;
    }
    step->workspace = pass->output_count == 1;
    for (size_t i = 0; pass->output_count && i < sizeof kinds / sizeof *kinds; i++) {
        if (strcmp(kinds[i].name, step->label) == 0) {
            step->run = kinds[i].run;
            return kinds[i].parse(p, parameters, pass);
        }
    }
    return npr_invalid("the kind of a step");
}
