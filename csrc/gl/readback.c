#include "gl/readback.h"

#include "gl/context.h"
#include "gl/draws.h"

#include <glad/gl.h>

enum { ALIGNMENT = 64, MOST_KEPT_BYTES = 96 << 20 };

static struct {
    GLuint name;
    unsigned generation;
    size_t capacity, used;
    bool is_mapped;
} buffer;

size_t npr_readback_bytes(const npr_slot *slot) {
    /* Half floats come back as whole ones. */
    size_t texel = (size_t)slot->format->channels * (slot->format->floating ? sizeof(float) : 1);
    size_t bytes = (size_t)slot->width * (size_t)slot->height * texel;
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static bool make_room(size_t bytes, npr_status *status) {
    if (buffer.generation != npr_context_generation()) {
        glGenBuffers(1, &buffer.name);
        glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer.name); /* for the context's life */
        buffer.generation = npr_context_generation();
        buffer.capacity = 0;
    }
    buffer.used = bytes;
    if (bytes > buffer.capacity) {
        glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)bytes, NULL, GL_STREAM_READ);
        buffer.capacity = npr_context_check("reading an image back", status) ? bytes : 0;
    }
    return bytes <= buffer.capacity;
}

bool npr_readback_begin(npr_job *job, const int *slots, int count, npr_status *status) {
    size_t bytes = 0;
    for (int i = 0; i < count; i++) {
        bytes += npr_readback_bytes(&job->slots[slots[i]]);
    }
    if (!make_room(bytes, status)) {
        return false;
    }
    uintptr_t offset = 0;
    for (int i = 0; i < count; i++) {
        const npr_slot *slot = &job->slots[slots[i]];
        npr_pass source = {.outputs = {slots[i]}, .output_count = 1, .depth = NPR_NO_SLOT};
        if (!npr_bind_outputs(job, &source, status)) {
            return false;
        }
        GLenum type = slot->format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer
        glReadPixels(0, 0, slot->width, slot->height, slot->format->layout, type, (void *)offset);
        offset += npr_readback_bytes(slot);
    }
    return npr_context_check("reading an image back", status);
}

unsigned char *npr_readback_map(bool writable, npr_status *status) {
    GLbitfield access = GL_MAP_READ_BIT | (writable ? GL_MAP_WRITE_BIT : 0);
    void *texels = glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)buffer.used, access);
    buffer.is_mapped = texels != NULL;
    if (!texels && npr_context_check("reading an image back", status)) {
        npr_fail(status, NPR_NO_MEMORY, "out of memory for reading an image back");
    }
    return texels;
}

void npr_readback_end(void) {
    if (buffer.is_mapped) {
        glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
        buffer.is_mapped = false;
    }
    if (buffer.capacity > MOST_KEPT_BYTES && buffer.generation == npr_context_generation()) {
        glBufferData(GL_PIXEL_PACK_BUFFER, 0, NULL, GL_STREAM_READ);
        buffer.capacity = 0;
    }
}
