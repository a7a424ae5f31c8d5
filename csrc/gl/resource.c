#include "gl/resource.h"

#include "gl/context.h"

#include <glad/gl.h>
#include <stdatomic.h>
#include <stdlib.h>

static _Atomic(npr_resource *) dropped;

npr_resource *npr_resource_new(npr_resource description) {
    npr_resource *resource = malloc(sizeof *resource);
    if (resource) {
        *resource = description;
    }
    return resource;
}

void npr_resource_drop(npr_resource *resource) {
    if (!resource->name) {
        free(resource);
        return;
    }
    resource->next = atomic_load(&dropped);
    while (!atomic_compare_exchange_weak(&dropped, &resource->next, resource)) {
    }
}

static void delete_name(npr_resource *resource) {
    if (resource->format) {
        glDeleteTextures(1, &resource->name);
    } else {
        glDeleteBuffers(1, &resource->name);
    }
    resource->name = 0;
}

void npr_resource_collect(void) {
    npr_resource *resource = atomic_exchange(&dropped, NULL);
    while (resource) {
        npr_resource *next = resource->next;
        if (resource->generation == npr_context_generation()) {
            delete_name(resource);
        }
        free(resource);
        resource = next;
    }
}

void npr_set_sampling(npr_filter filter, npr_wrap across, npr_wrap down) {
    static const GLint wraps[] = {GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};
    static const GLint smaller[] = {GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR,
                                    GL_LINEAR_MIPMAP_LINEAR};
    static const GLint larger[] = {GL_NEAREST, GL_LINEAR, GL_LINEAR, GL_NEAREST};
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, smaller[filter]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, larger[filter]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[across]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[down]);
}

static void store_coarser_levels(const npr_resource *resource) {
    npr_texture layout;
    npr_texture_lay_out(&layout, resource->data, resource->width, resource->height,
                        NPR_TEXELS_SRGB);
    for (int i = 1; i < layout.level_count; i++) {
        const struct npr_level *level = &layout.levels[i];
        glTexImage2D(GL_TEXTURE_2D, i, (GLint)resource->format->internal, level->width,
                     level->height, 0, GL_RGBA, GL_UNSIGNED_BYTE, level->texels);
    }
}

bool npr_resource_upload(npr_resource *resource, npr_status *status) {
    if (resource->name && resource->generation == npr_context_generation()) {
        return true;
    }
    if (resource->format) {
        int limit = npr_context_driver()->max_size;
        if (resource->width > limit || resource->height > limit) {
            return npr_fail(status, NPR_BAD_VALUE,
                            "a %d x %d image exceeds this driver's limit of %d pixels a side",
                            resource->width, resource->height, limit);
        }
        glGenTextures(1, &resource->name);
        glBindTexture(GL_TEXTURE_2D, resource->name);
        npr_set_sampling(resource->filter, resource->wrap[0], resource->wrap[1]);
        npr_format_store(resource->format, resource->width, resource->height, resource->data);
        if (resource->filter >= NPR_FILTER_MIPMAP) {
            store_coarser_levels(resource);
        }
    } else {
        glGenBuffers(1, &resource->name);
        glBindBuffer(GL_ARRAY_BUFFER, resource->name);
        glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)resource->bytes, resource->data, GL_STATIC_DRAW);
    }
    resource->generation = npr_context_generation();
    if (!npr_context_check("an upload", status)) {
        delete_name(resource);
        return false;
    }
    return true;
}
