/* The mesh algorithms, over NumPy arrays. */
#include "python/binding.h"

#include "geometry/component_sizes.h"
#include "geometry/curvature.h"
#include "geometry/elevation.h"

#include <stdlib.h>
#include <string.h>

/* Leaves the mesh's positions unset, as their `type` may not be its own. */
static bool parse_faces(PyObject *position_object, int type, PyObject *face_object,
                        npr_mesh *mesh) {
    PyArrayObject *positions = npr_array(position_object, type, 2, "positions");
    PyArrayObject *faces = positions ? npr_array(face_object, NPY_INT32, 2, "faces") : NULL;
    if (!faces) {
        return false;
    }
    *mesh = (npr_mesh){NULL, PyArray_DATA(faces), (int32_t)PyArray_DIM(positions, 0),
                       (int32_t)PyArray_DIM(faces, 0)};
    bool valid = PyArray_DIM(positions, 1) == 3 && PyArray_DIM(faces, 1) == 3;
    for (int32_t i = 0; valid && i < 3 * mesh->face_count; i++) {
        valid = mesh->faces[i] >= 0 && mesh->faces[i] < mesh->vertex_count;
    }
    if (!valid) {
        PyErr_SetString(PyExc_ValueError, "faces must be (n, 3) indices into (m, 3) positions");
    }
    return valid;
}

bool npr_parse_mesh(PyObject *positions, PyObject *faces, npr_mesh *mesh) {
    if (!parse_faces(positions, NPY_FLOAT32, faces, mesh)) {
        return false;
    }
    mesh->positions = npr_data(positions);
    return true;
}

static int32_t *new_opposite_edges(const npr_mesh *mesh) {
    int32_t *opposite = calloc(3 * (size_t)mesh->face_count + 1, sizeof *opposite);
    if (opposite && !npr_opposite_edges(mesh, opposite)) {
        free(opposite);
        return NULL;
    }
    return opposite;
}

static PyObject *first_equal_rows(PyObject *self, PyObject *object) {
    PyArrayObject *rows = npr_array(object, NPY_INT32, 2, "rows");
    PyObject *first = rows ? npr_new_array(PyArray_DIM(rows, 0), 0, NPY_INT32) : NULL;
    if (!first) {
        return NULL;
    }
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_first_equal_rows(PyArray_DATA(rows), (int32_t)PyArray_DIM(rows, 0),
                                                (int)PyArray_DIM(rows, 1), npr_data(first)));
    return npr_result_if(done, first);
}

static PyObject *orient(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OO", &positions, &faces) ||
        !npr_parse_mesh(positions, faces, &mesh)) {
        return NULL;
    }
    PyObject *flags = npr_new_array(mesh.face_count, 0, NPY_UINT8);
    int32_t *opposite = NULL;
    bool done = false;
    NPR_WITHOUT_GIL(opposite = new_opposite_edges(&mesh);
                    done = flags && opposite && npr_orient(&mesh, opposite, npr_data(flags)));
    free(opposite);
    return npr_result_if(done, flags);
}

static PyObject *smooth_normals(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    PyObject *cosines = NULL;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OOO", &positions, &faces, &cosines) ||
        !npr_parse_mesh(positions, faces, &mesh) ||
        !npr_array(cosines, NPY_FLOAT32, 1, "cosines")) {
        return NULL;
    }
    if (PyArray_DIM((PyArrayObject *)cosines, 0) != mesh.face_count) {
        return PyErr_Format(PyExc_ValueError, "cosines needs one value for each face");
    }
    PyObject *groups = npr_new_array(mesh.face_count, 3, NPY_INT32);
    int32_t *opposite = NULL;
    int32_t count = -1;
    NPR_WITHOUT_GIL(opposite = new_opposite_edges(&mesh));
    if (groups && opposite) {
        NPR_WITHOUT_GIL(
            count = npr_smoothing_groups(&mesh, opposite, npr_data(cosines), npr_data(groups)));
    }
    free(opposite);
    PyObject *normals = count >= 0 ? npr_new_array(count, 3, NPY_FLOAT32) : NULL;
    if (!normals) {
        return npr_result_if(false, groups);
    }
    NPR_WITHOUT_GIL(npr_group_normals(&mesh, npr_data(groups), count, npr_data(normals)));
    return Py_BuildValue("NN", groups, normals);
}

static PyObject *curvature(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    double sigma = 0;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OOd", &positions, &faces, &sigma) ||
        !npr_parse_mesh(positions, faces, &mesh)) {
        return NULL;
    }
    PyObject *rows = npr_new_array(mesh.vertex_count, NPR_CURVATURE_WIDTH, NPY_FLOAT32);
    bool done = false;
    NPR_WITHOUT_GIL(done = rows && npr_curvature(&mesh, sigma, npr_data(rows)));
    return npr_result_if(done, rows);
}

static PyObject *measure_components(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OO", &positions, &faces) ||
        !parse_faces(positions, NPY_FLOAT64, faces, &mesh)) {
        return NULL;
    }
    PyObject *numbers = npr_new_array(mesh.face_count, 0, NPY_INT32);
    npr_vector components = {0};
    bool done = false;
    NPR_WITHOUT_GIL(done = numbers && npr_measure_components(npr_data(positions), mesh.vertex_count,
                                                             mesh.faces, mesh.face_count,
                                                             npr_data(numbers), &components));
    PyObject *table = done ? npr_new_array((npy_intp)components.count,
                                           sizeof(npr_component_size) / sizeof(double), NPY_FLOAT64)
                           : NULL;
    if (table && components.count) {
        memcpy(npr_data(table), components.items, components.count * sizeof(npr_component_size));
    }
    free(components.items);
    return table ? Py_BuildValue("NN", table, numbers) : npr_result_if(false, numbers);
}

static PyObject *draw_elevation(PyObject *self, PyObject *arguments) {
    enum { LARGEST_SIDE = 4096, COLUMNS = sizeof(npr_elevation_pixel) / sizeof(float) };
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    int one_sided = 0;
    int width = 0;
    int height = 0;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OOiii", &positions, &faces, &one_sided, &width, &height) ||
        !npr_parse_mesh(positions, faces, &mesh)) {
        return NULL;
    }
    if (width < 1 || height < 1 || width > LARGEST_SIDE || height > LARGEST_SIDE) {
        return PyErr_Format(PyExc_ValueError, "invalid size for an elevation");
    }
    PyObject *pixels = npr_new_array((npy_intp)width * height, COLUMNS, NPY_FLOAT32);
    if (pixels) {
        NPR_WITHOUT_GIL(npr_draw_elevation(&mesh, one_sided, width, height, npr_data(pixels)));
    }
    return pixels;
}

PyMethodDef npr_geometry_methods[] = {
    {"draw_elevation", draw_elevation, METH_VARARGS, NULL},
    {"measure_components", measure_components, METH_VARARGS, NULL},
    {"curvature", curvature, METH_VARARGS, NULL},
    {"first_equal_rows", first_equal_rows, METH_O, NULL},
    {"orient", orient, METH_VARARGS, NULL},
    {"smooth_normals", smooth_normals, METH_VARARGS, NULL},
    {0},
};
