/* A job, from nested tuples. */
#include "python/parse_raster.h"
#include "python/parse_step.h"

#include "gl/runner.h"
#include "system.h"

static bool is_target(const npr_parser *p, long slot) {
    if (!npr_is_slot(p, slot)) {
        return false;
    }
    const npr_resource *resource = p->job.slots[slot].resource;
    return !resource || !resource->data || npr_invalid("not a target");
}

/* The array that a texture from the pool starts with. */
static bool parse_texels(PyObject *object, npr_slot *slot) {
    const npr_format *format = slot->format;
    PyArrayObject *array =
        npr_array(object, format->floating ? NPY_FLOAT32 : NPY_UINT8, 3, "texels");
    if (!array) {
        return false;
    }
    slot->texels = PyArray_DATA(array);
    return (PyArray_DIM(array, 0) == slot->height && PyArray_DIM(array, 1) == slot->width &&
            PyArray_DIM(array, 2) == format->channels) ||
           npr_invalid("the shape of some texels");
}

static bool parse_slot(npr_parser *p, PyObject *item, void *out) {
    npr_slot *slot = out;
    if (!PyTuple_Check(item)) {
        npr_resource *own = npr_resource_of(item);
        if (own) {
            *slot = (npr_slot){
                .resource = own, .format = own->format, .width = own->width, .height = own->height};
        }
        return own && (own->format || npr_invalid("a buffer as a texture"));
    }
    const char *name = NULL;
    PyObject *texels = NULL;
    if (!PyArg_ParseTuple(item, "sii|O", &name, &slot->width, &slot->height, &texels)) {
        return false;
    }
    slot->format = npr_format_named(name);
    if (!slot->format || slot->width < 1 || slot->height < 1) {
        return npr_invalid("a target's format");
    }
    return !texels || parse_texels(texels, slot);
}

/* A number, or an array or a sequence of them. */
static bool parse_numbers(npr_parser *p, PyObject *value, npr_binding *binding) {
    bool is_single = PyFloat_Check(value) || PyLong_Check(value);
    PyObject *array =
        is_single ? NULL
                  : PyArray_FROM_OTF(value, NPY_DOUBLE, NPY_ARRAY_IN_ARRAY | NPY_ARRAY_FORCECAST);
    binding->count = array ? (int)PyArray_SIZE((PyArrayObject *)array) : is_single;
    float *values =
        array || is_single ? npr_parser_alloc(p, (size_t)binding->count, sizeof *values) : NULL;
    for (int i = 0; values && i < binding->count; i++) {
        values[i] = (float)(array ? ((const double *)npr_data(array))[i] : PyFloat_AsDouble(value));
    }
    Py_XDECREF(array);
    binding->values = values;
    return !PyErr_Occurred();
}

/* From two dicts by name: numbers, and then the slots of textures. */
static bool parse_bindings(npr_parser *p, PyObject *const *dicts, npr_draw *draw) {
    size_t count = (size_t)(PyDict_Size(dicts[0]) + PyDict_Size(dicts[1]));
    draw->bindings = npr_parser_alloc(p, count, sizeof *draw->bindings);
    for (int textures = 0; draw->bindings && textures < 2; textures++) {
        PyObject *name = NULL;
        PyObject *value = NULL;
        for (Py_ssize_t at = 0; PyDict_Next(dicts[textures], &at, &name, &value);) {
            npr_binding *binding = &draw->bindings[draw->binding_count];
            binding->name = PyUnicode_AsUTF8AndSize(name, NULL);
            binding->slot = textures ? (int)PyLong_AsLong(value) : NPR_NO_SLOT;
            if (!binding->name ||
                !(textures ? npr_is_slot(p, binding->slot) : parse_numbers(p, value, binding))) {
                return false;
            }
            draw->binding_count++;
        }
    }
    return draw->bindings != NULL;
}

static bool parse_draw(npr_parser *p, PyObject *item, void *out) {
    npr_draw *draw = out;
    PyObject *uniforms[2] = {0};
    PyObject *attributes = NULL;
    PyObject *indices = NULL;
    PyObject *region = NULL;
    int write_depth = 0;
    if (!PyArg_ParseTuple(item, "s(sss)O!O!O!OiiIIpIO", &draw->label, &draw->sources[0],
                          &draw->sources[1], &draw->sources[2], &PyDict_Type, &uniforms[0],
                          &PyDict_Type, &uniforms[1], &PyTuple_Type, &attributes, &indices,
                          &draw->first, &draw->count, &draw->cull, &draw->blend, &write_depth,
                          &draw->outputs, &region) ||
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
    return parse_bindings(p, uniforms, draw);
}

static bool parse_pass(npr_parser *p, PyObject *item, void *out) {
    npr_pass *pass = out;
    PyObject *outputs = NULL;
    PyObject *inputs = NULL;
    PyObject *draws = NULL;
    PyObject *step = NULL;
    float *color = pass->clear_color;
    int clear = 0;
    if (!PyArg_ParseTuple(item, "OiO!p(ffff)OO", &outputs, &pass->depth, &PyTuple_Type, &inputs,
                          &clear, &color[0], &color[1], &color[2], &color[3], &draws, &step)) {
        return false;
    }
    pass->clear = clear;
    int room = (int)PyTuple_Size(inputs);
    pass->inputs = npr_parser_alloc(p, (size_t)room, sizeof *pass->inputs);
    bool valid =
        pass->inputs && npr_parse_slots(p, inputs, pass->inputs, room, &pass->input_count) &&
        npr_parse_slots(p, outputs, pass->outputs,
                        step == Py_None ? NPR_MAX_DRAWN : NPR_MAX_OUTPUTS, &pass->output_count) &&
        ((pass->depth == NPR_NO_SLOT && pass->output_count) || is_target(p, pass->depth));
    for (int i = 0; valid && i < pass->output_count; i++) {
        valid = is_target(p, pass->outputs[i]);
    }
    pass->draws =
        valid ? npr_parse_all(p, draws, sizeof(npr_draw), parse_draw, &pass->draw_count) : NULL;
    return pass->draws && (step == Py_None || npr_parse_step(p, step, pass));
}

static bool parse_read(npr_parser *p, PyObject *item, void *out) {
    npr_read *read = out;
    PyObject *object = NULL;
    if (!PyArg_ParseTuple(item, "iO", &read->slot, &object) || !npr_is_slot(p, read->slot)) {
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
    int paced = 0;
    if (!PyArg_ParseTuple(arguments, "OOOpp", &slots, &passes, &reads, &timed, &paced)) {
        return false;
    }
    job->timed = timed;
    job->paced = paced;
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

typedef struct {
    PyThreadState *thread;
    double next_look;
} watch;

/* Python's handler is not run from here, as the context is held and the handler might draw. */
static bool is_interrupted(void *argument) {
    const double interval = 0.1; /* in seconds; taking the GIL may mean a wait */
    watch *own = argument;
    if (npr_seconds() < own->next_look) {
        return false;
    }
    PyEval_RestoreThread(own->thread);
    bool found = PyOS_InterruptOccurred();
    own->thread = PyEval_SaveThread();
    own->next_look = npr_seconds() + interval;
    return found;
}

/* Gives None if SIGINT stopped the job, and its handler raised nothing. */
static PyObject *run(PyObject *self, PyObject *arguments) {
    const double first_look = 0.3; /* seconds, in which most frames are done */
    watch own = {.next_look = npr_seconds() + first_look};
    npr_parser p = {.job = {.is_interrupted = is_interrupted, .argument = &own}};
    PyObject *result = NULL;
    if (parse_job(&p, arguments)) {
        npr_status status;
        own.thread = PyEval_SaveThread();
        bool done = npr_run(&p.job, &status);
        PyEval_RestoreThread(own.thread);
        if (!done && status.code == NPR_INTERRUPTED) {
            PyErr_SetInterrupt();
            result = PyErr_CheckSignals() ? NULL : Py_NewRef(Py_None);
        } else {
            result = done ? pass_times(&p.job) : npr_raise(&status);
        }
    }
    npr_arena_free(&p.arena);
    return result;
}

PyMethodDef npr_job_methods[] = {
    {"run", run, METH_VARARGS, NULL},
    {0},
};
