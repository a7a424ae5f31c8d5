/* The headless context on EGL. libEGL is opened at first use, so the module imports without it. */
#include "gl/platform.h"

#if !defined(_WIN32) && !defined(__APPLE__)
#include <dlfcn.h>
#include <glad/egl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEVICES = 64, LONGEST_PATH = 4096 };

static char library_path[LONGEST_PATH] = "libEGL.so.1";

static const char advice[] =
    "\nnpr needs an EGL driver with OpenGL 3.3. Without a GPU, install Mesa:\n"
    "  Debian, Ubuntu: apt-get install libegl1 libegl-mesa0 libgl1-mesa-dri\n"
    "  Fedora, RHEL:   dnf install mesa-libEGL mesa-dri-drivers\n"
    "  Without root:   npr install-driver";

static struct {
    PFNEGLGETPROCADDRESSPROC GetProcAddress;
    PFNEGLGETERRORPROC GetError;
    PFNEGLINITIALIZEPROC Initialize;
    PFNEGLTERMINATEPROC Terminate;
    PFNEGLQUERYSTRINGPROC QueryString;
    PFNEGLBINDAPIPROC BindAPI;
    PFNEGLQUERYAPIPROC QueryAPI;
    PFNEGLCHOOSECONFIGPROC ChooseConfig;
    PFNEGLCREATECONTEXTPROC CreateContext;
    PFNEGLDESTROYCONTEXTPROC DestroyContext;
    PFNEGLMAKECURRENTPROC MakeCurrent;
    PFNEGLGETCURRENTCONTEXTPROC GetCurrentContext;
    PFNEGLGETCURRENTDISPLAYPROC GetCurrentDisplay;
    PFNEGLGETCURRENTSURFACEPROC GetCurrentSurface;
    PFNEGLGETPLATFORMDISPLAYEXTPROC GetPlatformDisplayEXT;
    PFNEGLQUERYDEVICESEXTPROC QueryDevicesEXT;
    PFNEGLQUERYDEVICESTRINGEXTPROC QueryDeviceStringEXT;
    PFNEGLQUERYDEVICEATTRIBEXTPROC QueryDeviceAttribEXT;
} egl;

static struct {
    EGLDisplay display;
    EGLContext context;
    bool can_close;
    char device[32];
} ours;

static struct {
    EGLenum api;
    EGLDisplay display;
    EGLContext context;
    EGLSurface draw, read;
} theirs;

/* A thread has one current context across EGL and GLX, so a GLX one must be set aside too. */
static struct {
    int (*make_current)(void *display, unsigned long draw, unsigned long read, void *context);
    void *display, *context;
    unsigned long draw, read;
} glx;

static npr_gl_function symbol(void *library, const char *name) {
    union {
        void *object;
        npr_gl_function function;
    } found = {.object = dlsym(library, name)};
    return found.function;
}

static void suspend_glx(void) {
    glx.context = NULL;
    void *library = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
    if (!library) {
        return;
    }
    glx.context = ((void *(*)(void))symbol(library, "glXGetCurrentContext"))();
    if (glx.context) {
        glx.display = ((void *(*)(void))symbol(library, "glXGetCurrentDisplay"))();
        glx.draw = ((unsigned long (*)(void))symbol(library, "glXGetCurrentDrawable"))();
        glx.read = ((unsigned long (*)(void))symbol(library, "glXGetCurrentReadDrawable"))();
        glx.make_current = (int (*)(void *, unsigned long, unsigned long, void *))symbol(
            library, "glXMakeContextCurrent");
        glx.make_current(glx.display, 0, 0, NULL);
    }
    dlclose(library);
}

static bool load_library(npr_status *status) {
    if (egl.GetPlatformDisplayEXT) {
        return true;
    }
    void *library = dlopen(library_path, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        npr_explain(status, "\n  %s", dlerror());
        return false;
    }
    bool complete = true;
#define CORE(name, type) complete &= (egl.name = (type)symbol(library, "egl" #name)) != NULL
#define EXTENSION(name, type) egl.name = (type)egl.GetProcAddress("egl" #name)
    CORE(GetProcAddress, PFNEGLGETPROCADDRESSPROC);
    CORE(GetError, PFNEGLGETERRORPROC);
    CORE(Initialize, PFNEGLINITIALIZEPROC);
    CORE(Terminate, PFNEGLTERMINATEPROC);
    CORE(QueryString, PFNEGLQUERYSTRINGPROC);
    CORE(BindAPI, PFNEGLBINDAPIPROC);
    CORE(QueryAPI, PFNEGLQUERYAPIPROC);
    CORE(ChooseConfig, PFNEGLCHOOSECONFIGPROC);
    CORE(CreateContext, PFNEGLCREATECONTEXTPROC);
    CORE(DestroyContext, PFNEGLDESTROYCONTEXTPROC);
    CORE(MakeCurrent, PFNEGLMAKECURRENTPROC);
    CORE(GetCurrentContext, PFNEGLGETCURRENTCONTEXTPROC);
    CORE(GetCurrentDisplay, PFNEGLGETCURRENTDISPLAYPROC);
    CORE(GetCurrentSurface, PFNEGLGETCURRENTSURFACEPROC);
    if (complete) {
        EXTENSION(QueryDevicesEXT, PFNEGLQUERYDEVICESEXTPROC);
        EXTENSION(QueryDeviceStringEXT, PFNEGLQUERYDEVICESTRINGEXTPROC);
        EXTENSION(QueryDeviceAttribEXT, PFNEGLQUERYDEVICEATTRIBEXTPROC);
        EXTENSION(GetPlatformDisplayEXT, PFNEGLGETPLATFORMDISPLAYEXTPROC);
    }
    if (!egl.GetPlatformDisplayEXT) {
        npr_explain(status, "\n  libEGL.so.1 has no driver that offers EGL_EXT_platform_base");
        return false;
    }
    return true;
}

static bool refused(npr_status *status, const char *device, const char *call) {
    npr_explain(status, "\n  device %s: %s failed (EGL error 0x%x)", device, call,
                (unsigned)egl.GetError());
    return false;
}

/* Libraries that ask for the same display share it, and terminating it ends all their contexts.
 * Mesa tells an empty list of attributes from the absent one that others give, so the empty list
 * gets a display that is ours alone. */
static bool open_display(EGLenum platform, void *native, const char *name, npr_status *status) {
    static const EGLint no_attributes[] = {EGL_NONE};
    static const EGLint config_wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                                           EGL_OPENGL_BIT, EGL_NONE};
    static const EGLint context_wanted[] = {EGL_CONTEXT_MAJOR_VERSION,
                                            3,
                                            EGL_CONTEXT_MINOR_VERSION,
                                            3,
                                            EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                            EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                            EGL_NONE};
    bool software = strcmp(name, "software") == 0;
    EGLDisplay display =
        egl.GetPlatformDisplayEXT(platform, native, software ? no_attributes : NULL);
    if (!display) {
        return refused(status, name, "eglGetPlatformDisplay");
    }
    bool in_use = egl.QueryString(display, EGL_VERSION) != NULL;
    bool shared = display == egl.GetPlatformDisplayEXT(platform, native, NULL);
    if (!egl.Initialize(display, NULL, NULL)) {
        return refused(status, name, "eglInitialize");
    }
    /* NVIDIA's driver answers for Mesa's surfaceless platform too, with its GPU. */
    const char *vendor = egl.QueryString(display, EGL_VENDOR);
    if (software && vendor && !strstr(vendor, "Mesa")) {
        npr_explain(status, "\n  device software: there is no Mesa, only the driver of %s", vendor);
        return false;
    }
    EGLConfig config = NULL;
    EGLint count = 0;
    if (!egl.ChooseConfig(display, config_wanted, &config, 1, &count) || count < 1) {
        return refused(status, name, "eglChooseConfig");
    }
    EGLenum api = egl.QueryAPI();
    egl.BindAPI(EGL_OPENGL_API);
    ours.context = egl.CreateContext(display, config, NULL, context_wanted);
    bool created = ours.context || refused(status, name, "eglCreateContext for OpenGL 3.3 core");
    egl.BindAPI(api);
    ours.display = display;
    ours.can_close = software && !in_use && !shared;
    (void)snprintf(ours.device, sizeof ours.device, "%s", name);
    return created;
}

static bool is_software(EGLDeviceEXT device) {
    const char *extensions = egl.QueryDeviceStringEXT(device, EGL_EXTENSIONS);
    return extensions && strstr(extensions, "EGL_MESA_device_software");
}

/* The driver numbers CUDA devices as this process sees them, after CUDA_VISIBLE_DEVICES. */
static EGLAttrib cuda_number(EGLDeviceEXT device) {
    EGLAttrib cuda = -1;
    return egl.QueryDeviceAttribEXT && egl.QueryDeviceAttribEXT(device, EGL_CUDA_DEVICE_NV, &cuda)
               ? cuda
               : -1;
}

static bool open_device(EGLDeviceEXT *devices, int index, npr_status *status) {
    char name[16];
    (void)snprintf(name, sizeof name, "%d", index);
    return open_display(EGL_PLATFORM_DEVICE_EXT, devices[index], name, status);
}

/* As CUDA reads the variable. */
static bool gpus_are_hidden(void) {
    const char *visible = getenv("CUDA_VISIBLE_DEVICES");
    return visible && (!*visible || *visible == '-' || strcmp(visible, "NoDevFiles") == 0);
}

static bool open_hardware(EGLDeviceEXT *devices, int count, npr_status *status) {
    for (int cuda = 1; cuda >= 0 && !gpus_are_hidden(); cuda--) {
        for (int i = 0; i < count; i++) {
            if (!is_software(devices[i]) && (cuda_number(devices[i]) == 0) == cuda &&
                open_device(devices, i, status)) {
                return true;
            }
        }
    }
    return false;
}

static bool open_software(EGLDeviceEXT *devices, int count, npr_status *status) {
    for (int i = 0; i < count; i++) {
        if (is_software(devices[i]) &&
            open_display(EGL_PLATFORM_DEVICE_EXT, devices[i], "software", status)) {
            return true;
        }
    }
    return open_display(EGL_PLATFORM_SURFACELESS_MESA, NULL, "software", status);
}

static EGLint list_devices(EGLDeviceEXT *devices) {
    EGLint count = 0;
    bool listed = egl.QueryDevicesEXT && egl.QueryDeviceStringEXT &&
                  egl.QueryDevicesEXT(MAX_DEVICES, devices, &count);
    return listed ? count : 0;
}

/* If any device has a CUDA number, those without one are hidden from this process on purpose. */
int npr_platform_gpus(int *numbers, int room) {
    npr_status ignored = {0};
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = !gpus_are_hidden() && load_library(&ignored) ? list_devices(devices) : 0;
    int found = 0;
    for (int cuda_only = 1; cuda_only >= 0 && !found; cuda_only--) {
        for (int i = 0; i < count && found < room; i++) {
            if (!is_software(devices[i]) && (!cuda_only || cuda_number(devices[i]) >= 0)) {
                numbers[found++] = i;
            }
        }
    }
    return found;
}

/* `name` is one entry of NPR_DEVICE, and ends at a comma. */
static bool open_named(const char *name, EGLDeviceEXT *devices, int count, npr_status *status) {
    int length = (int)strcspn(name, ",");
    if (length == (int)strlen("software") && strncmp(name, "software", (size_t)length) == 0) {
        return open_software(devices, count, status);
    }
    char *end = NULL;
    long index = strtol(name, &end, 10);
    if (!length || end != name + length || index < 0 || index >= count) {
        enum { LONGEST_SHOWN = 64 };
        npr_explain(status, "\n  NPR_DEVICE is '%.*s'; use 'software' or a device number below %d",
                    length < LONGEST_SHOWN ? length : LONGEST_SHOWN, name, count);
        return false;
    }
    return is_software(devices[index]) ? open_software(devices, count, status)
                                       : open_device(devices, (int)index, status);
}

static bool open_best(npr_status *status) {
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = list_devices(devices);
    const char *chosen = getenv("NPR_DEVICE");
    if (!chosen || !*chosen) {
        return open_hardware(devices, count, status) || open_software(devices, count, status);
    }
    while (!open_named(chosen, devices, count, status)) {
        chosen = strchr(chosen, ',');
        if (!chosen) {
            return false;
        }
        chosen++;
    }
    return true;
}

bool npr_platform_open(npr_status *status) {
    npr_fail(status, NPR_BAD_CONTEXT, "cannot create an OpenGL context:");
    if (load_library(status) && open_best(status)) {
        status->code = NPR_OK;
        return true;
    }
    npr_explain(status, "%s", advice);
    return false;
}

bool npr_platform_can_close(void) {
    return ours.can_close;
}

void npr_platform_close(void) {
    egl.DestroyContext(ours.display, ours.context);
    egl.Terminate(ours.display);
    ours.context = NULL;
}

bool npr_platform_enter(npr_status *status) {
    suspend_glx();
    theirs.api = egl.QueryAPI();
    theirs.context = egl.GetCurrentContext();
    theirs.display = egl.GetCurrentDisplay();
    theirs.draw = egl.GetCurrentSurface(EGL_DRAW);
    theirs.read = egl.GetCurrentSurface(EGL_READ);
    egl.BindAPI(EGL_OPENGL_API);
    if (egl.MakeCurrent(ours.display, NULL, NULL, ours.context)) {
        return true;
    }
    unsigned error = (unsigned)egl.GetError();
    npr_platform_leave();
    return npr_fail(status, NPR_BAD_CONTEXT, "eglMakeCurrent failed (EGL error 0x%x)", error);
}

void npr_platform_leave(void) {
    egl.MakeCurrent(ours.display, NULL, NULL, NULL);
    egl.BindAPI(theirs.api);
    if (theirs.context) {
        egl.MakeCurrent(theirs.display, theirs.draw, theirs.read, theirs.context);
    }
    if (glx.context) {
        glx.make_current(glx.display, glx.draw, glx.read, glx.context);
    }
}

npr_gl_function npr_platform_function(const char *name) {
    return egl.GetProcAddress(name);
}

const char *npr_platform_device(void) {
    return ours.device;
}

bool npr_platform_use_library(const char *path) {
    bool fits = strlen(path) < sizeof library_path;
    if (fits) {
        (void)snprintf(library_path, sizeof library_path, "%s", path);
        egl.GetPlatformDisplayEXT = NULL;
    }
    return fits;
}
#endif
