/* A libEGL that lists two GPUs before the real one's devices. They can be opened only if
 * STAND_IN_WORKS is set, and then the real library's surfaceless display answers for them. With
 * STAND_IN_VENDOR, every display has that maker. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { GPUS = 2, SURFACELESS = 0x31DD, VENDOR = 0x3053 };
typedef intptr_t word;
typedef word (*function)(word, word, word, word, word);
static char gpus[GPUS];

static function real(const char *name) {
    union {
        void *object;
        function (*find)(const char *);
    } lookup = {dlsym(dlopen("real_egl.so", RTLD_NOW), "eglGetProcAddress")};
    return lookup.find(name);
}

static int is_gpu(word device) {
    return device >= (word)gpus && device < (word)(gpus + GPUS);
}

static word list_devices(word room, word *devices, int32_t *count) {
    real("eglQueryDevicesEXT")(room - GPUS, (word)(devices + GPUS), (word)count, 0, 0);
    for (int i = 0; i < GPUS; i++) {
        devices[i] = (word)(gpus + i);
    }
    *count += GPUS;
    return 1;
}

static word describe(word device, word name) {
    return is_gpu(device) ? (word) "" : real("eglQueryDeviceStringEXT")(device, name, 0, 0, 0);
}

static word no_attribute(void) {
    return 0;
}

static word display_of(word platform, word device, word attributes) {
    function get = real("eglGetPlatformDisplayEXT");
    if (is_gpu(device)) {
        return getenv("STAND_IN_WORKS") ? get(SURFACELESS, 0, 0, 0, 0) : 0;
    }
    return get(platform, device, attributes, 0, 0);
}

word eglGetProcAddress(const char *name) {
    return !strcmp(name, "eglQueryDevicesEXT")         ? (word)list_devices
           : !strcmp(name, "eglQueryDeviceStringEXT")  ? (word)describe
           : !strcmp(name, "eglQueryDeviceAttribEXT")  ? (word)no_attribute
           : !strcmp(name, "eglGetPlatformDisplayEXT") ? (word)display_of
                                                       : (word)real(name);
}

word eglQueryString(word display, word name) {
    const char *vendor = getenv("STAND_IN_VENDOR");
    return vendor && (int32_t)name == VENDOR ? (word)vendor
                                             : real("eglQueryString")(display, name, 0, 0, 0);
}

#define FORWARD(name)                                                                              \
    word egl##name(word a, word b, word c, word d, word e) {                                       \
        return real("egl" #name)(a, b, c, d, e);                                                   \
    }
FORWARD(GetError)
FORWARD(Initialize)
FORWARD(Terminate)
FORWARD(BindAPI)
FORWARD(QueryAPI)
FORWARD(ChooseConfig)
FORWARD(CreateContext)
FORWARD(DestroyContext)
FORWARD(MakeCurrent)
FORWARD(GetCurrentContext)
FORWARD(GetCurrentDisplay)
FORWARD(GetCurrentSurface)
