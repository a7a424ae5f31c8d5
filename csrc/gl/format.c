#include "gl/format.h"

#include <glad/gl.h>
#include <string.h>

static const npr_format formats[] = {
    {"r8", GL_R8, GL_RED, 1, false, 1},
    {"rgba8", GL_RGBA8, GL_RGBA, 4, false, 4},
    {"srgba8", GL_SRGB8_ALPHA8, GL_RGBA, 4, false, 4},
    {"rgba16f", GL_RGBA16F, GL_RGBA, 4, true, 8},
    {"r32f", GL_R32F, GL_RED, 1, true, 4},
    {"rg32f", GL_RG32F, GL_RG, 2, true, 8},
    {"rgba32f", GL_RGBA32F, GL_RGBA, 4, true, 16},
    {"depth", GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, 1, true, 4},
};

const npr_format *npr_format_named(const char *name) {
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (strcmp(formats[i].name, name) == 0) {
            return &formats[i];
        }
    }
    return NULL;
}

void npr_format_store(const npr_format *format, int width, int height, const void *data) {
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format->internal, width, height, 0, format->layout,
                 format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE, data);
}
