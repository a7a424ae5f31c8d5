#include "gl/program.h"

#include "gl/context.h"

#include <glad/gl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CAPACITY = 256, LOG_SIZE = 3072 };

typedef struct {
    npr_program program;
    char *sources[NPR_STAGES];
    size_t length; /* of all sources: a cheap first comparison */
    unsigned generation;
    uint64_t last_used;
} entry;

static entry cache[CAPACITY];
static uint64_t uses;

static void clear(entry *e) {
    if (e->program.name && e->generation == npr_context_generation()) {
        glDeleteProgram(e->program.name);
    }
    for (int i = 0; i < NPR_STAGES; i++) {
        free(e->sources[i]);
    }
    free(e->program.uniforms);
    *e = (entry){0};
}

static bool attach(GLuint program, GLenum stage, const char *source, const char *label,
                   npr_status *status) {
    GLuint shader = glCreateShader(stage);
    GLint compiled = 0;
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        glAttachShader(program, shader);
    } else {
        char log[LOG_SIZE] = "";
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        npr_fail(status, NPR_BAD_SHADER, "%s does not compile:\n%s", label, log);
    }
    glDeleteShader(shader);
    return compiled;
}

static bool list_uniforms(npr_program *program, npr_status *status) {
    glGetProgramiv(program->name, GL_ACTIVE_UNIFORMS, &program->uniform_count);
    program->uniforms = calloc((size_t)program->uniform_count + 1, sizeof(npr_uniform));
    if (!program->uniforms) {
        return npr_fail(status, NPR_NO_MEMORY, "out of memory for a program");
    }
    for (int i = 0; i < program->uniform_count; i++) {
        npr_uniform *u = &program->uniforms[i];
        glGetActiveUniform(program->name, (GLuint)i, sizeof u->name, NULL, &u->length, &u->type,
                           u->name);
        u->is_texture = u->type == GL_SAMPLER_2D;
        u->location = glGetUniformLocation(program->name, u->name);
        u->name[strcspn(u->name, "[")] = '\0';
    }
    return true;
}

static bool build(entry *e, const char *const sources[NPR_STAGES], const char *label,
                  npr_status *status) {
    static const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    GLuint program = e->program.name = glCreateProgram();
    e->generation = npr_context_generation();
    for (int i = 0; i < NPR_STAGES; i++) {
        e->sources[i] = strdup(sources[i]);
        if (!e->sources[i]) {
            return npr_fail(status, NPR_NO_MEMORY, "out of memory for a program");
        }
        if (*sources[i] && !attach(program, stages[i], sources[i], label, status)) {
            return false;
        }
    }
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[LOG_SIZE] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        return npr_fail(status, NPR_BAD_SHADER, "%s does not link:\n%s", label, log);
    }
    return list_uniforms(&e->program, status);
}

static bool holds(const entry *e, const char *const sources[NPR_STAGES], size_t length) {
    bool same = e->length == length && e->generation == npr_context_generation();
    for (int i = NPR_STAGES - 1; same && i >= 0; i--) {
        same = strcmp(e->sources[i], sources[i]) == 0;
    }
    return same;
}

const npr_program *npr_program_get(const char *const sources[NPR_STAGES], const char *label,
                                   npr_status *status) {
    size_t length = strlen(sources[0]) + strlen(sources[1]) + strlen(sources[2]);
    entry *oldest = cache;
    for (entry *e = cache; e < cache + CAPACITY; e++) {
        if (holds(e, sources, length)) {
            e->last_used = ++uses;
            return &e->program;
        }
        if (e->last_used < oldest->last_used) {
            oldest = e;
        }
    }
    clear(oldest);
    if (!build(oldest, sources, label, status)) {
        clear(oldest);
        return NULL;
    }
    oldest->length = length;
    oldest->last_used = ++uses;
    return &oldest->program;
}

static int components(GLenum type) {
    switch (type) {
    case GL_FLOAT:
    case GL_INT:
    case GL_BOOL:
        return 1;
    case GL_FLOAT_VEC2:
    case GL_INT_VEC2:
        return 2;
    case GL_FLOAT_VEC3:
        return 3;
    case GL_FLOAT_VEC4:
        return 4;
    case GL_FLOAT_MAT3:
        return 9;
    case GL_FLOAT_MAT4:
        return 16;
    default:
        return 0;
    }
}

/* Without the prefix that with_flat_varyings in _gpu/glsl.py gives it. */
static const char *name_in_file(const char *name) {
    static const char prefix[] = "to_varying_";
    return strncmp(name, prefix, sizeof prefix - 1) == 0 ? name + sizeof prefix - 1 : name;
}

bool npr_uniform_set(const npr_uniform *uniform, const float *values, int count, const char *label,
                     npr_status *status) {
    int at = uniform->location;
    int length = uniform->length;
    int needed = components(uniform->type) * length;
    /* The compiler may trim the unused tail of an array, so more than needed is fine there. */
    if (needed == 0 || count < needed) {
        return npr_fail(status, NPR_BAD_SHADER, "%s: uniform '%s' takes %d numbers but has %d",
                        label, name_in_file(uniform->name), needed, count);
    }
    switch (uniform->type) {
    case GL_FLOAT:
        glUniform1fv(at, length, values);
        break;
    case GL_FLOAT_VEC2:
        glUniform2fv(at, length, values);
        break;
    case GL_FLOAT_VEC3:
        glUniform3fv(at, length, values);
        break;
    case GL_FLOAT_VEC4:
        glUniform4fv(at, length, values);
        break;
    case GL_FLOAT_MAT3:
        glUniformMatrix3fv(at, length, GL_TRUE, values);
        break;
    case GL_FLOAT_MAT4:
        glUniformMatrix4fv(at, length, GL_TRUE, values);
        break;
    case GL_INT_VEC2:
        glUniform2i(at, (GLint)values[0], (GLint)values[1]);
        break;
    default:
        glUniform1i(at, (GLint)values[0]);
    }
    return true;
}
