/* The texel formats that targets and uploaded textures can have. */
#ifndef NPR_GL_FORMAT_H
#define NPR_GL_FORMAT_H

#include <stdbool.h>

typedef struct {
    const char *name;
    unsigned internal, layout; /* OpenGL's sized format, and its channel layout */
    int channels;
    bool floating; /* crosses to and from the CPU as float32, otherwise as uint8 */
    int bytes;     /* of a texel in the driver's memory */
} npr_format;

/* NULL for an unknown name. */
const npr_format *npr_format_named(const char *name);

/* Gives the bound 2-D texture its storage, filled from `data` unless that is NULL. */
void npr_format_store(const npr_format *format, int width, int height, const void *data);

#endif
