/* What is done to a mesh's arrays for each pose or view. */
#include "python/binding.h"

#include "geometry/posing.h"
#include "geometry/skinning.h"
#include "geometry/sorting.h"

#include <stdlib.h>
#include <string.h>

/* Changes the vertices and the normals, which may be None, in place. */
static PyObject *apply_skin(PyObject *self, PyObject *arguments) {
    enum { BONES, JOINTS, SHARES, VERTICES, NORMALS, ARRAYS };
    PyObject *given[ARRAYS] = {0};
    if (!PyArg_ParseTuple(arguments, "OOOOO", &given[BONES], &given[JOINTS], &given[SHARES],
                          &given[VERTICES], &given[NORMALS])) {
        return NULL;
    }
    PyArrayObject *joints = npr_array(given[JOINTS], NPY_INT32, 2, "joints");
    npy_intp bones = -1;
    npy_intp count = joints ? PyArray_DIM(joints, 0) : 0;
    bool has_normals = given[NORMALS] != Py_None;
    if (!joints || !npr_rows(given[BONES], NPY_FLOAT64, &bones, 12, "bones") ||
        !npr_rows(given[SHARES], NPY_FLOAT64, &count, PyArray_DIM(joints, 1), "shares") ||
        !npr_rows(given[VERTICES], NPY_FLOAT64, &count, 3, "vertices") ||
        (has_normals && !npr_rows(given[NORMALS], NPY_FLOAT64, &count, 3, "normals"))) {
        return NULL;
    }
    npr_skin skin = {npr_data(given[BONES]), PyArray_DATA(joints), npr_data(given[SHARES]),
                     (size_t)PyArray_DIM(joints, 1)};
    for (size_t i = 0; i < (size_t)count * skin.influences; i++) {
        if (skin.joints[i] < 0 || skin.joints[i] >= bones) {
            return PyErr_Format(PyExc_ValueError,
                                "a vertex has a joint index out of range for %zd joints", bones);
        }
    }
    NPR_WITHOUT_GIL(npr_apply_skin(&skin, (size_t)count, npr_data(given[VERTICES]),
                                   has_normals ? npr_data(given[NORMALS]) : NULL));
    Py_RETURN_NONE;
}

static PyObject *pose_vertices(PyObject *self, PyObject *arguments) {
    PyObject *vertices = NULL;
    PyObject *given = NULL;
    PyObject *table = NULL;
    npr_pose pose = {0};
    npy_intp rows = -1;
    npy_intp count = -1;
    if (!PyArg_ParseTuple(arguments, "OOO(ddd)dd", &vertices, &given, &table, &pose.centre[0],
                          &pose.centre[1], &pose.centre[2], &pose.radius, &pose.reach) ||
        !npr_rows(vertices, NPY_FLOAT64, &rows, 3, "vertices") ||
        (given != Py_None && !npr_rows(given, NPY_FLOAT64, &rows, 3, "normals")) ||
        !npr_rows(table, NPY_INT32, &count, 3, "sources")) {
        return NULL;
    }
    pose.vertices = npr_data(vertices);
    pose.normals = given == Py_None ? NULL : npr_data(given);
    const npr_vertex_source *sources = npr_data(table);
    for (const npr_vertex_source *own = sources; own < sources + count; own++) {
        if (own->position < 0 || own->position >= rows || own->normal < 0 || own->normal >= rows ||
            (own->sign && !pose.normals)) {
            return PyErr_Format(PyExc_ValueError, "sources has an index out of range");
        }
    }
    PyObject *positions = npr_new_array(count, 3, NPY_FLOAT32);
    PyObject *normals = positions ? npr_new_array(count, 3, NPY_FLOAT32) : NULL;
    if (!normals) {
        return npr_result_if(false, positions);
    }
    size_t missing = 0;
    NPR_WITHOUT_GIL(missing = npr_pose_vertices(&pose, sources, (size_t)count, npr_data(positions),
                                                npr_data(normals)));
    return Py_BuildValue("NNn", positions, normals, (Py_ssize_t)missing);
}

/* For a mesh whose vertices are its smoothing groups. */
static PyObject *group_normals(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OO", &positions, &faces) ||
        !npr_parse_mesh(positions, faces, &mesh)) {
        return NULL;
    }
    PyObject *normals = npr_new_array(mesh.vertex_count, 3, NPY_FLOAT32);
    if (normals) {
        NPR_WITHOUT_GIL(npr_group_normals(&mesh, mesh.faces, mesh.vertex_count, npr_data(normals)));
    }
    return normals;
}

/* Returns all the faces followed by the sorted ones, and the runs among those. */
static PyObject *sort_faces(PyObject *self, PyObject *arguments) {
    PyObject *positions = NULL;
    PyObject *faces = NULL;
    PyObject *table = NULL;
    vec3 forward = {0};
    int most_runs = 0;
    npy_intp count = -1;
    npr_mesh mesh;
    if (!PyArg_ParseTuple(arguments, "OOO(ddd)i", &positions, &faces, &table, &forward.x,
                          &forward.y, &forward.z, &most_runs) ||
        !npr_parse_mesh(positions, faces, &mesh) ||
        !npr_rows(table, NPY_INT32, &count, 3, "batches")) {
        return NULL;
    }
    const npr_face_run *batches = npr_data(table);
    npy_intp total = mesh.face_count;
    for (const npr_face_run *own = batches; own < batches + count; own++) {
        if (own->first < 0 || own->count < 0 || own->count > mesh.face_count - own->first) {
            return PyErr_Format(PyExc_ValueError, "a batch has faces out of range");
        }
        total += own->count;
    }
    PyObject *all = npr_new_array(total, 3, NPY_INT32);
    if (!all) {
        return NULL;
    }
    size_t corners = 3 * (size_t)mesh.face_count;
    int32_t *indices = memcpy(npr_data(all), mesh.faces, corners * sizeof *mesh.faces);
    npr_vector found = {0};
    bool done = false;
    NPR_WITHOUT_GIL(done = npr_sort_faces(&mesh, batches, (int32_t)count, forward, most_runs,
                                          indices + corners, &found));
    PyObject *runs = done ? npr_new_array((npy_intp)found.count, 3, NPY_INT32) : NULL;
    if (runs && found.count) {
        memcpy(npr_data(runs), found.items, found.count * sizeof *batches);
    }
    free(found.items);
    return runs ? Py_BuildValue("NN", all, runs) : npr_result_if(false, all);
}

PyMethodDef npr_pose_methods[] = {
    {"apply_skin", apply_skin, METH_VARARGS, NULL},
    {"pose_vertices", pose_vertices, METH_VARARGS, NULL},
    {"group_normals", group_normals, METH_VARARGS, NULL},
    {"sort_faces", sort_faces, METH_VARARGS, NULL},
    {0},
};
