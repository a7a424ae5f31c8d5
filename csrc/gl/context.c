#include "gl/context.h"

#include "gl/platform.h"
#include "system.h"

#include <glad/gl.h>
#include <stdatomic.h>
#include <stdio.h>

static _Atomic int64_t owner; /* the process that opened the context; 0 while there is none */
static bool loaded;
static unsigned generation;
static npr_driver driver;

static bool inherited(void) {
    int64_t opener = owner;
    return opener && opener != npr_process_id();
}

static void find_limits(void) {
    GLint viewport[2] = {0};
    GLfloat points[2] = {0};
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &driver.max_size);
    glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    glGetFloatv(GL_POINT_SIZE_RANGE, points);
    for (int i = 0; i < 2; i++) {
        driver.max_size = viewport[i] < driver.max_size ? viewport[i] : driver.max_size;
    }
    driver.max_point = (int)points[1];
}

static bool load(npr_status *status) {
    if (gladLoadGL(npr_platform_function) < GLAD_MAKE_VERSION(3, 3)) {
        return npr_fail(status, NPR_BAD_CONTEXT, "the driver does not provide OpenGL 3.3");
    }
    (void)snprintf(driver.vendor, sizeof driver.vendor, "%s", glGetString(GL_VENDOR));
    (void)snprintf(driver.renderer, sizeof driver.renderer, "%s", glGetString(GL_RENDERER));
    (void)snprintf(driver.version, sizeof driver.version, "%s", glGetString(GL_VERSION));
    (void)snprintf(driver.device, sizeof driver.device, "%s", npr_platform_device());
    find_limits();

    /* One framebuffer and one vertex array stay bound for the context's life. */
    GLuint name = 0;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glDisable(GL_DITHER); /* Many targets hold codes, and not colours. */
    glEnable(GL_PROGRAM_POINT_SIZE);
    glFrontFace(GL_CW); /* row 0 is the top, which mirrors the winding */
    generation++;
    loaded = true;
    return true;
}

bool npr_context_enter(npr_status *status) {
    /* Tested before locking: the lock may have been copied while another thread held it. */
    if (inherited()) {
        return npr_fail(status, NPR_BAD_CONTEXT,
                        "this process was forked while its parent held an OpenGL context that "
                        "could not be closed; start workers with the 'spawn' method, or render "
                        "nothing in the parent before they start");
    }
    npr_lock();
    if (!owner && npr_platform_open(status)) {
        owner = npr_process_id();
    }
    if (owner && npr_platform_enter(status)) {
        if (loaded || load(status)) {
            return true;
        }
        npr_platform_leave();
    }
    npr_unlock();
    return false;
}

void npr_context_leave(void) {
    npr_platform_leave();
    npr_unlock();
}

unsigned npr_context_generation(void) {
    return generation;
}

const npr_driver *npr_context_driver(void) {
    return &driver;
}

bool npr_context_check(const char *operation, npr_status *status) {
    enum { MAX_FLAGS = 16 }; /* a lost context reports errors for ever */
    GLenum first = glGetError();
    if (first == GL_NO_ERROR) {
        return true;
    }
    for (int i = 0; i < MAX_FLAGS && glGetError() != GL_NO_ERROR; i++) {
    }
    if (first == GL_OUT_OF_MEMORY) {
        return npr_fail(status, NPR_NO_MEMORY, "OpenGL ran out of memory in %s", operation);
    }
    return npr_fail(status, NPR_BAD_CONTEXT, "OpenGL error 0x%x in %s", first, operation);
}

int npr_context_gpus(int *numbers, int room) {
    if (inherited()) {
        return 0;
    }
    npr_lock();
    int count = npr_platform_gpus(numbers, room);
    npr_unlock();
    return count;
}

bool npr_context_use_library(const char *path) {
    if (inherited()) {
        return false;
    }
    npr_lock();
    bool done = !owner && npr_platform_use_library(path);
    npr_unlock();
    return done;
}

/* llvmpipe's worker threads do not survive a fork, and a child would wait for them for ever.
 * Closing the context first lets each process open its own. */
void npr_context_before_fork(void) {
    if (inherited()) {
        return;
    }
    npr_lock();
    if (owner && npr_platform_can_close()) {
        npr_platform_close();
        owner = 0;
        loaded = false;
    }
}

void npr_context_after_fork(void) {
    /* A child that inherited an open context never locks again, so its lock can stay held. */
    if (!inherited()) {
        npr_unlock();
    }
}
