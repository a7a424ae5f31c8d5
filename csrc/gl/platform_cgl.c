/* The context on macOS. The framework is opened at first use, so no SDK is needed to build. */
#include "gl/platform.h"

#ifdef __APPLE__
#include <dlfcn.h>
#include <stddef.h>

/* From CGLTypes.h. A request for the 3.2 core profile gets the highest that the system has. */
enum { ALLOW_OFFLINE_RENDERERS = 96, OPENGL_PROFILE = 99, CORE_PROFILE = 0x3200 };

static const char framework[] = "/System/Library/Frameworks/OpenGL.framework/OpenGL";

static struct {
    void *library;
    int (*ChoosePixelFormat)(const int *attributes, void **format, int *screens);
    int (*DestroyPixelFormat)(void *format);
    int (*CreateContext)(void *format, void *shared, void **context);
    int (*SetCurrentContext)(void *context);
    void *(*GetCurrentContext)(void);
} cgl;

static void *ours, *theirs;

npr_gl_function npr_platform_function(const char *name) {
    union {
        void *object;
        npr_gl_function function;
    } found = {.object = dlsym(cgl.library, name)};
    return found.function;
}

static bool load_library(npr_status *status) {
    cgl.library = cgl.library ? cgl.library : dlopen(framework, RTLD_NOW | RTLD_LOCAL);
    bool complete = cgl.library != NULL;
#define CORE(name)                                                                                 \
    complete = complete && (cgl.name = (__typeof__(cgl.name))npr_platform_function("CGL" #name))
    CORE(ChoosePixelFormat);
    CORE(DestroyPixelFormat);
    CORE(CreateContext);
    CORE(SetCurrentContext);
    CORE(GetCurrentContext);
    return complete ||
           npr_fail(status, NPR_BAD_CONTEXT, "cannot create an OpenGL context: %s", dlerror());
}

/* Acceleration is not required, or a virtual machine would get no context at all. */
bool npr_platform_open(npr_status *status) {
    static const int wanted[] = {OPENGL_PROFILE, CORE_PROFILE, ALLOW_OFFLINE_RENDERERS, 0};
    if (!load_library(status)) {
        return false;
    }
    void *format = NULL;
    int screens = 0;
    int error = cgl.ChoosePixelFormat(wanted, &format, &screens);
    if (format) {
        error = cgl.CreateContext(format, NULL, &ours);
        cgl.DestroyPixelFormat(format);
    }
    return ours || npr_fail(status, NPR_BAD_CONTEXT,
                            "cannot create an OpenGL context: %s failed (CGL error %d)",
                            format ? "CGLCreateContext" : "CGLChoosePixelFormat", error);
}

bool npr_platform_can_close(void) {
    return false; /* Apple's frameworks do not work in a forked child in any case. */
}

void npr_platform_close(void) {
}

bool npr_platform_enter(npr_status *status) {
    theirs = cgl.GetCurrentContext();
    int error = cgl.SetCurrentContext(ours);
    return !error ||
           npr_fail(status, NPR_BAD_CONTEXT, "CGLSetCurrentContext failed (CGL error %d)", error);
}

void npr_platform_leave(void) {
    cgl.SetCurrentContext(theirs);
}

const char *npr_platform_device(void) {
    return "default";
}

int npr_platform_gpus(int *numbers, int room) {
    return 0;
}

bool npr_platform_use_library(const char *path) {
    return false;
}
#endif
