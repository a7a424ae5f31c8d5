#include "gl/context.h"

#include "gl/platform.h"

#include <glad/gl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic pid_t owner; /* the process that opened the context; 0 while there is none */
static bool loaded;
static unsigned generation;
static npr_driver driver;

static bool inherited(void) {
    pid_t opener = owner;
    return opener && opener != getpid();
}

static bool load(npr_status *status) {
    if (gladLoadGL(npr_platform_function) < GLAD_MAKE_VERSION(3, 3)) {
        return npr_fail(status, NPR_BAD_CONTEXT, "the EGL driver does not provide OpenGL 3.3");
    }
    (void)snprintf(driver.vendor, sizeof driver.vendor, "%s", glGetString(GL_VENDOR));
    (void)snprintf(driver.renderer, sizeof driver.renderer, "%s", glGetString(GL_RENDERER));
    (void)snprintf(driver.version, sizeof driver.version, "%s", glGetString(GL_VERSION));
    (void)snprintf(driver.device, sizeof driver.device, "%s", npr_platform_device());
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &driver.max_size);

    /* One framebuffer and one vertex array stay bound for the context's life. */
    GLuint name = 0;
    glGenFramebuffers(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    glGenVertexArrays(1, &name);
    glBindVertexArray(name);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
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
    pthread_mutex_lock(&lock);
    if (!owner && npr_platform_open(status)) {
        owner = getpid();
    }
    if (owner && npr_platform_enter(status)) {
        if (loaded || load(status)) {
            return true;
        }
        npr_platform_leave();
    }
    pthread_mutex_unlock(&lock);
    return false;
}

void npr_context_leave(void) {
    npr_platform_leave();
    pthread_mutex_unlock(&lock);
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
    pthread_mutex_lock(&lock);
    int count = npr_platform_gpus(numbers, room);
    pthread_mutex_unlock(&lock);
    return count;
}

/* llvmpipe's worker threads do not survive a fork, and a child would wait for them for ever.
 * Closing the context first lets each process open its own. */
void npr_context_before_fork(void) {
    if (inherited()) {
        return;
    }
    pthread_mutex_lock(&lock);
    if (owner && npr_platform_can_close()) {
        npr_platform_close();
        owner = 0;
        loaded = false;
    }
}

void npr_context_after_fork(void) {
    /* A child that inherited an open context never locks again, so its lock can stay held. */
    if (!inherited()) {
        pthread_mutex_unlock(&lock);
    }
}
