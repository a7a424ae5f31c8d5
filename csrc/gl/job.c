#include "gl/job.h"

#include "gl/pool.h"

#include <glad/gl.h>

bool npr_slot_realise(npr_slot *slot, npr_status *status) {
    if (slot->resource) {
        slot->texture = npr_resource_upload(slot->resource, status) ? slot->resource->name : 0;
    } else if (!slot->texture) {
        slot->texture = npr_pool_take(slot->format, slot->width, slot->height, status);
        if (slot->texture && slot->texels) {
            npr_slot_write(slot, (npr_image){(void *)slot->texels, slot->width, slot->height}, 0,
                           0);
        }
    }
    return slot->texture != 0;
}

void npr_slot_write(const npr_slot *slot, npr_image image, int left, int top) {
    glBindTexture(GL_TEXTURE_2D, slot->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, left, top, image.width, image.height, slot->format->layout,
                    slot->format->floating ? GL_FLOAT : GL_UNSIGNED_BYTE, image.texels);
}

void npr_slot_fill(const npr_slot *slot, const void *texels, npr_rect used) {
    npr_rect part = slot->resource ? (npr_rect){0, used.top, slot->width, used.bottom}
                                   : npr_pool_part_to_write(slot->texture, used);
    if (part.right <= part.left) {
        return;
    }
    size_t skipped = (size_t)part.top * (size_t)slot->width + (size_t)part.left;
    npr_image image = {(char *)texels + skipped * (size_t)slot->format->bytes,
                       part.right - part.left, part.bottom - part.top};
    glPixelStorei(GL_UNPACK_ROW_LENGTH, slot->width);
    npr_slot_write(slot, image, part.left, part.top);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

bool npr_job_goes_on(const npr_job *job, npr_status *status) {
    return !job->is_interrupted(job->argument) || npr_fail(status, NPR_INTERRUPTED, "interrupted");
}
