/* A job, from nested tuples. */
#include "python/parse_raster.h"
#include "python/parse_tracing.h"

static bool is_slot(const npr_parser *p, long slot) {
    return (slot >= 0 && slot < p->job.slot_count) || npr_invalid("no such slot");
}

static bool is_target(const npr_parser *p, long slot) {
    return is_slot(p, slot) && (!p->job.slots[slot].resource || npr_invalid("not a target"));
}

static bool parse_slot(npr_parser *p, PyObject *item, void *out) {
    npr_slot *slot = out;
    if (!PyTuple_Check(item)) {
        slot->resource = npr_resource_of(item);
        return slot->resource && (slot->resource->format || npr_invalid("a buffer as a texture"));
    }
    const char *name = NULL;
    if (!PyArg_ParseTuple(item, "sii", &name, &slot->width, &slot->height)) {
        return false;
    }
    slot->format = npr_format_named(name);
    return (slot->format && slot->width > 0 && slot->height > 0) ||
           npr_invalid("a target's format");
}

static bool parse_number(npr_parser *p, PyObject *item, void *out) {
    *(float *)out = (float)PyFloat_AsDouble(item);
    return !PyErr_Occurred();
}

static bool parse_binding(npr_parser *p, PyObject *item, void *out) {
    npr_binding *binding = out;
    PyObject *value = NULL;
    if (!PyArg_ParseTuple(item, "sO", &binding->name, &value)) {
        return false;
    }
    if (PyLong_Check(value)) {
        long slot = PyLong_AsLong(value);
        binding->slot = (int)slot;
        return is_slot(p, slot);
    }
    binding->slot = NPR_NO_SLOT;
    binding->values = npr_parse_all(p, value, sizeof(float), parse_number, &binding->count);
    return binding->values != NULL;
}

static bool parse_draw(npr_parser *p, PyObject *item, void *out) {
    npr_draw *draw = out;
    PyObject *bindings = NULL;
    PyObject *attributes = NULL;
    PyObject *indices = NULL;
    PyObject *region = NULL;
    int write_depth = 0;
    if (!PyArg_ParseTuple(item, "s(sss)OO!OiiIIpIO", &draw->label, &draw->sources[0],
                          &draw->sources[1], &draw->sources[2], &bindings, &PyTuple_Type,
                          &attributes, &indices, &draw->first, &draw->count, &draw->cull,
                          &draw->blend, &write_depth, &draw->outputs, &region) ||
        !npr_parse_buffer(indices, &draw->indices) || !npr_parse_region(p, region, &draw->region)) {
        return false;
    }
    draw->write_depth = write_depth;
    if (PyTuple_Size(attributes) > NPR_MAX_ATTRIBUTES) {
        return npr_invalid("too many attributes");
    }
    for (Py_ssize_t i = 0; i < PyTuple_Size(attributes); i++) {
        if (!npr_parse_buffer(PyTuple_GetItem(attributes, i), &draw->attributes[i])) {
            return false;
        }
    }
    size_t end = (size_t)draw->first + (size_t)draw->count;
    if (draw->first < 0 || draw->count < 0 ||
        (draw->indices && end * sizeof(int32_t) > draw->indices->bytes)) {
        return npr_invalid("a draw's range");
    }
    draw->bindings =
        npr_parse_all(p, bindings, sizeof(npr_binding), parse_binding, &draw->binding_count);
    return draw->bindings != NULL;
}

static bool is_image(const npr_parser *p, int slot) {
    return is_target(p, slot) && (p->job.slots[slot].format == npr_format_named("rgba8") ||
                                  npr_invalid("C reads and writes only rgba8"));
}

static bool parse_traced_pass(npr_parser *p, PyObject *item, npr_pass *pass) {
    npr_tracing *tracing = pass->tracing = NPR_NEW(&p->arena, npr_tracing, 1);
    if (!tracing) {
        return PyErr_NoMemory() != NULL;
    }
    if (!npr_parse_tracing(item, tracing) || !is_image(p, pass->outputs[0])) {
        return false;
    }
    for (npr_layer *layer = tracing->layers; layer < tracing->layers + tracing->layer_count;
         layer++) {
        if (!is_image(p, layer->slot)) {
            return false;
        }
        layer->width = p->job.slots[layer->slot].width;
        layer->height = p->job.slots[layer->slot].height;
    }
    tracing->width = p->job.slots[pass->outputs[0]].width;
    tracing->height = p->job.slots[pass->outputs[0]].height;
    return true;
}

static bool parse_pass(npr_parser *p, PyObject *item, void *out) {
    npr_pass *pass = out;
    PyObject *outputs = NULL;
    PyObject *draws = NULL;
    PyObject *raster = NULL;
    PyObject *tracing = NULL;
    float *color = pass->clear_color;
    int clear = 0;
    int finds_painted = 0;
    if (!PyArg_ParseTuple(item, "O!ip(ffff)OOOfp", &PyTuple_Type, &outputs, &pass->depth, &clear,
                          &color[0], &color[1], &color[2], &color[3], &draws, &raster, &tracing,
                          &pass->region_pitch, &finds_painted) ||
        (pass->depth != NPR_NO_SLOT && !is_target(p, pass->depth))) {
        return false;
    }
    pass->clear = clear;
    if (PyTuple_Size(outputs) > (raster == Py_None ? NPR_MAX_DRAWN : NPR_MAX_OUTPUTS)) {
        return npr_invalid("too many outputs");
    }
    pass->output_count = (int)PyTuple_Size(outputs);
    for (int i = 0; i < pass->output_count; i++) {
        long slot = PyLong_AsLong(PyTuple_GetItem(outputs, i));
        if (!is_target(p, slot)) {
            return false;
        }
        pass->outputs[i] = (int)slot;
    }
    pass->draws = npr_parse_all(p, draws, sizeof(npr_draw), parse_draw, &pass->draw_count);
    return pass->draws && (raster == Py_None || npr_parse_raster(p, raster, pass)) &&
           (tracing == Py_None || parse_traced_pass(p, tracing, pass)) &&
           (pass->region_pitch == 0 || is_image(p, pass->outputs[0])) &&
           (!finds_painted || (is_image(p, pass->outputs[0]) && npr_give_tiles(p, pass)));
}

static bool parse_read(npr_parser *p, PyObject *item, void *out) {
    npr_read *read = out;
    PyObject *object = NULL;
    if (!PyArg_ParseTuple(item, "iO", &read->slot, &object) || !is_target(p, read->slot)) {
        return false;
    }
    const npr_slot *slot = &p->job.slots[read->slot];
    PyArrayObject *array =
        npr_array(object, slot->format->floating ? NPY_FLOAT32 : NPY_UINT8, 3, "a result");
    if (!array) {
        return false;
    }
    read->channels = (int)PyArray_DIM(array, 2);
    read->data = PyArray_DATA(array);
    return (PyArray_ISWRITEABLE(array) && PyArray_DIM(array, 0) == slot->height &&
            PyArray_DIM(array, 1) == slot->width && read->channels <= slot->format->channels) ||
           npr_invalid("a result's shape");
}

static PyObject *pass_times(const npr_job *job) {
    PyObject *times = npr_new_array(job->pass_count, 0, NPY_FLOAT64);
    for (int i = 0; times && i < job->pass_count; i++) {
        ((double *)npr_data(times))[i] = job->passes[i].seconds;
    }
    return times;
}

static bool parse_job(npr_parser *p, PyObject *arguments) {
    npr_job *job = &p->job;
    PyObject *slots = NULL;
    PyObject *passes = NULL;
    PyObject *reads = NULL;
    int timed = 0;
    if (!PyArg_ParseTuple(arguments, "OOOp", &slots, &passes, &reads, &timed)) {
        return false;
    }
    job->timed = timed;
    job->slots = npr_parse_all(p, slots, sizeof(npr_slot), parse_slot, &job->slot_count);
    p->maps = NPR_NEW(&p->arena, npr_tile_map *, (size_t)job->slot_count);
    if (job->slots && (p->maps || PyErr_NoMemory())) {
        job->passes = npr_parse_all(p, passes, sizeof(npr_pass), parse_pass, &job->pass_count);
    }
    if (job->passes) {
        job->reads = npr_parse_all(p, reads, sizeof(npr_read), parse_read, &job->read_count);
    }
    return job->reads != NULL;
}

static PyObject *run(PyObject *self, PyObject *arguments) {
    npr_parser p = {0};
    PyObject *result = NULL;
    if (parse_job(&p, arguments)) {
        npr_status status;
        bool done = false;
        NPR_WITHOUT_GIL(done = npr_run(&p.job, &status));
        result = done ? pass_times(&p.job) : npr_raise(&status);
    }
    npr_arena_free(&p.arena);
    return result;
}

PyMethodDef npr_job_methods[] = {
    {"run", run, METH_VARARGS, NULL},
    {0},
};
