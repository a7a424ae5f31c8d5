/* Line drawings. A surface's arrays are checked once, and kept in a capsule with what is found
 * once.
 */
#include "python/binding.h"

#include "lines/lines.h"

#include <string.h>

enum { SPARE_INTERSECTIONS = 20000 }; /* that are kept, beyond two for each face */
static const char capsule_name[] = "npr.surface";

typedef struct {
    npr_surface surface;
    int32_t *opposite;
    uint8_t *creases;
    npr_vector intersections;
    bool is_heap; /* whether those were too many to keep */
} prepared;

static void release(prepared *p) {
    free(p->opposite);
    free(p->creases);
    free(p->intersections.items);
    free(p);
}

static void destroy(PyObject *capsule) {
    release(PyCapsule_GetPointer(capsule, capsule_name));
    Py_DecRef(PyCapsule_GetContext(capsule));
}

static bool prepare(prepared *p, const float *sizes, const float *shading, bool intersect) {
    npr_mesh joined = p->surface.mesh;
    size_t corners = 3 * (size_t)joined.face_count;
    int32_t *faces = calloc(corners + 1, sizeof *faces);
    p->surface.opposite = p->opposite = calloc(corners + 1, sizeof *p->opposite);
    p->surface.creases = p->creases = calloc(corners + 1, 1);
    joined.faces = faces;
    joined.vertex_count = 0;
    for (size_t i = 0; faces && i < corners; i++) {
        faces[i] = p->surface.welded[p->surface.mesh.faces[i]];
        joined.vertex_count = faces[i] >= joined.vertex_count ? faces[i] + 1 : joined.vertex_count;
    }
    bool done = faces && p->opposite && p->creases && npr_opposite_edges(&joined, p->opposite);
    free(faces);
    done = done && npr_choose_creases(&p->surface, sizes, shading, p->creases) &&
           npr_seal_slits(&p->surface, p->creases);
    size_t most = SPARE_INTERSECTIONS + 2 * (size_t)joined.face_count;
    done = done && (!intersect ||
                    npr_find_intersections(&p->surface, p->surface.faces, most, &p->intersections));
    p->is_heap = p->intersections.count > most;
    return done;
}

static PyObject *prepare_line_surface(PyObject *self, PyObject *arguments) {
    PyObject *arrays[7] = {0};
    int intersect = 0;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OOOOOOOp", &arrays[0], &arrays[1], &arrays[2], &arrays[3],
                          &arrays[4], &arrays[5], &arrays[6], &intersect) ||
        !npr_parse_mesh(arrays[0], arrays[1], &mesh)) {
        return NULL;
    }
    npy_intp vertices = mesh.vertex_count;
    npy_intp faces = mesh.face_count;
    npy_intp corners = 3 * faces;
    if (!npr_rows(arrays[2], NPY_INT32, &vertices, 1, "welded") ||
        !npr_rows(arrays[3], NPY_FLOAT32, &vertices, 3, "normals") ||
        !npr_rows(arrays[4], NPY_INT32, &faces, NPR_LABELS, "labels") ||
        !npr_rows(arrays[5], NPY_FLOAT32, &faces, 1, "sizes") ||
        (arrays[6] != Py_None && !npr_rows(arrays[6], NPY_FLOAT32, &corners, 3, "shading"))) {
        return NULL;
    }
    const int32_t *welded = npr_data(arrays[2]);
    for (npy_intp i = 0; i < vertices; i++) {
        if (welded[i] < 0 || welded[i] == INT32_MAX) {
            return PyErr_Format(PyExc_ValueError, "welded has an index out of range");
        }
    }
    prepared *p = calloc(1, sizeof *p);
    if (!p) {
        return PyErr_NoMemory();
    }
    p->surface = (npr_surface){.mesh = mesh,
                               .welded = welded,
                               .normals = npr_data(arrays[3]),
                               .labels = npr_data(arrays[4]),
                               .faces = {NULL, mesh.face_count},
                               .vertices = {NULL, mesh.vertex_count}};
    bool done = false;
    const float *shading = arrays[6] == Py_None ? NULL : npr_data(arrays[6]);
    NPR_WITHOUT_GIL(done = prepare(p, npr_data(arrays[5]), shading, intersect));
    PyObject *capsule = done ? PyCapsule_New(p, capsule_name, destroy) : PyErr_NoMemory();
    if (!capsule) {
        release(p);
        return NULL;
    }
    // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the capsule owns it
    PyCapsule_SetContext(capsule, Py_NewRef(arguments));
    return capsule;
}

/* Narrows a selection of everything to the numbers in `object`, unless that is None. */
static bool parse_selection(PyObject *object, npr_selection *selection) {
    if (object == Py_None) {
        return true;
    }
    PyArrayObject *array = npr_array(object, NPY_INT32, 1, "a selection");
    if (!array) {
        return false;
    }
    npr_selection given = {PyArray_DATA(array), (int32_t)PyArray_DIM(array, 0)};
    for (int32_t i = 0; i < given.count; i++) {
        if (given.numbers[i] < 0 || given.numbers[i] >= selection->count) {
            PyErr_SetString(PyExc_ValueError, "a selection has an index out of range");
            return false;
        }
    }
    *selection = given;
    return true;
}

static PyObject *draw_strokes(PyObject *self, PyObject *arguments) {
    enum { SIGHT_NUMBERS = offsetof(npr_sight, kinds) / sizeof(double) };
    PyObject *capsule = NULL;
    PyObject *curvature = NULL;
    PyObject *numbers = NULL;
    PyObject *faces_in_view = NULL;
    PyObject *vertices_in_view = NULL;
    PyObject *probes = NULL;
    npy_intp probe_count = -1;
    npr_sight sight = {0};
    int keep_hidden = 0;
    npy_intp one = 1;
    if (!PyArg_ParseTuple(arguments, "OOOIpOOO", &capsule, &curvature, &numbers, &sight.kinds,
                          &keep_hidden, &faces_in_view, &vertices_in_view, &probes) ||
        !npr_rows(probes, NPY_FLOAT64, &probe_count, sizeof(npr_mark) / sizeof(double), "probes") ||
        !npr_rows(numbers, NPY_FLOAT64, &one, SIGHT_NUMBERS, "the view")) {
        return NULL;
    }
    const prepared *p = PyCapsule_GetPointer(capsule, capsule_name);
    if (!p) {
        return NULL;
    }
    npr_surface surface = p->surface;
    if (!parse_selection(faces_in_view, &surface.faces) ||
        !parse_selection(vertices_in_view, &surface.vertices)) {
        return NULL;
    }
    npy_intp vertices = surface.mesh.vertex_count;
    if (sight.kinds & NPR_FADING) {
        if (!npr_rows(curvature, NPY_FLOAT32, &vertices, NPR_CURVATURE_WIDTH, "curvature")) {
            return NULL;
        }
        surface.curvature = npr_data(curvature);
    }
    memcpy(&sight, npr_data(numbers), SIGHT_NUMBERS * sizeof(double));
    sight.keep_hidden = keep_hidden;
    npr_vector marks = {0};
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_draw_strokes(&surface, &sight, p->is_heap ? NULL : &p->intersections,
                                            &marks, npr_data(probes), (size_t)probe_count));
    PyObject *result =
        done ? npr_new_array((npy_intp)marks.count, sizeof(npr_mark) / sizeof(double), NPY_FLOAT64)
             : PyErr_NoMemory();
    if (result && marks.count) {
        memcpy(npr_data(result), marks.items, marks.count * sizeof(npr_mark));
    }
    free(marks.items);
    return result;
}

PyMethodDef npr_line_methods[] = {
    {"prepare_line_surface", prepare_line_surface, METH_VARARGS, NULL},
    {"draw_strokes", draw_strokes, METH_VARARGS, NULL},
    {0},
};
