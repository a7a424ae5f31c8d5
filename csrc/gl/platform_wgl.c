/* The context on Windows. WGL needs a window, so there is one that is never shown. */
#include "gl/platform.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* From WGL_ARB_create_context. */
enum { MAJOR_VERSION = 0x2091, MINOR_VERSION = 0x2092, PROFILE_MASK = 0x9126, CORE_PROFILE = 1 };
typedef HGLRC(WINAPI *context_maker)(HDC, HGLRC, const int *);

static const char advice[] =
    "\nnpr needs a graphics driver with OpenGL 3.3, and Windows alone has only 1.1. Install the "
    "driver from the maker of your GPU. Without a GPU, use npr in WSL.";

static struct {
    HMODULE library;
    HGLRC(WINAPI *CreateContext)(HDC);
    BOOL(WINAPI *DeleteContext)(HGLRC);
    BOOL(WINAPI *MakeCurrent)(HDC, HGLRC);
    HGLRC(WINAPI *GetCurrentContext)(void);
    HDC(WINAPI *GetCurrentDC)(void);
    PROC(WINAPI *GetProcAddress)(LPCSTR);
} wgl;

typedef struct {
    HDC surface;
    HGLRC context;
} pairing;

static pairing ours, theirs;
static DWORD window_error;

static npr_gl_function symbol(const char *name) {
    return (npr_gl_function)GetProcAddress(wgl.library, name);
}

static bool refused(npr_status *status, const char *call, DWORD error) {
    npr_explain(status, "\n  %s failed (Windows error %lu)", call, error);
    return false;
}

static bool load_library(npr_status *status) {
    wgl.library = wgl.library ? wgl.library : LoadLibraryW(L"opengl32.dll");
    bool complete = wgl.library != NULL;
#define CORE(name) complete = complete && (wgl.name = (__typeof__(wgl.name))symbol("wgl" #name))
    CORE(CreateContext);
    CORE(DeleteContext);
    CORE(MakeCurrent);
    CORE(GetCurrentContext);
    CORE(GetCurrentDC);
    CORE(GetProcAddress);
    return complete || refused(status, "loading opengl32.dll", GetLastError());
}

/* A window dies with the thread that made it, so it has a thread of its own. That must also answer
 * messages, or programs that send one to every window would wait for it. */
static DWORD WINAPI keep_window(void *ready) {
    WNDCLASSW kind = {.style = CS_OWNDC,
                      .lpfnWndProc = DefWindowProcW,
                      .hInstance = GetModuleHandleW(NULL),
                      .lpszClassName = L"npr"};
    RegisterClassW(&kind); /* which an earlier try may have done */
    HWND window = CreateWindowExW(0, kind.lpszClassName, L"", WS_POPUP, 0, 0, 1, 1, NULL, NULL,
                                  kind.hInstance, NULL);
    window_error = GetLastError();
    HDC surface = ours.surface = window ? GetDC(window) : NULL;
    SetEvent(ready);
    for (MSG message; surface && GetMessageW(&message, NULL, 0, 0) > 0;) {
        DispatchMessageW(&message);
    }
    return 0;
}

static bool open_window(npr_status *status) {
    HANDLE ready = ours.surface ? NULL : CreateEventW(NULL, TRUE, FALSE, NULL);
    HANDLE thread = ready ? CreateThread(NULL, 0, keep_window, ready, 0, NULL) : NULL;
    if (thread) {
        WaitForSingleObject(ready, INFINITE);
        CloseHandle(thread);
    }
    if (ready) {
        CloseHandle(ready);
    }
    return ours.surface || refused(status, "CreateWindow", thread ? window_error : GetLastError());
}

static bool choose_format(npr_status *status) {
    PIXELFORMATDESCRIPTOR wanted = {.nSize = sizeof wanted,
                                    .nVersion = 1,
                                    .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL,
                                    .iPixelType = PFD_TYPE_RGBA,
                                    .cColorBits = 24};
    return GetPixelFormat(ours.surface) ||
           SetPixelFormat(ours.surface, ChoosePixelFormat(ours.surface, &wanted), &wanted) ||
           refused(status, "SetPixelFormat", GetLastError());
}

/* The function that makes a core context can be found only while an old kind is current. */
static bool open_context(npr_status *status) {
    static const int wanted[] = {MAJOR_VERSION, 3, MINOR_VERSION, 3, PROFILE_MASK, CORE_PROFILE, 0};
    HGLRC legacy = ours.context = wgl.CreateContext(ours.surface);
    if (!legacy) {
        return refused(status, "wglCreateContext", GetLastError());
    }
    npr_status unheard;
    context_maker make = NULL;
    if (npr_platform_enter(&unheard)) {
        make = (context_maker)npr_platform_function("wglCreateContextAttribsARB");
        ours.context = make ? make(ours.surface, NULL, wanted) : NULL;
        if (!ours.context) {
            refused(status, "wglCreateContextAttribsARB for OpenGL 3.3 core", GetLastError());
        }
        npr_platform_leave();
    } else {
        npr_explain(status, "\n  %s", unheard.message);
    }
    wgl.DeleteContext(legacy);
    return make && ours.context;
}

bool npr_platform_open(npr_status *status) {
    npr_fail(status, NPR_BAD_CONTEXT, "cannot create an OpenGL context:");
    if (load_library(status) && open_window(status) && choose_format(status) &&
        open_context(status)) {
        status->code = NPR_OK;
        return true;
    }
    npr_explain(status, "%s", advice);
    return false;
}

bool npr_platform_can_close(void) {
    return false; /* Only a fork needs that. */
}

void npr_platform_close(void) {
}

bool npr_platform_enter(npr_status *status) {
    theirs = (pairing){wgl.GetCurrentDC(), wgl.GetCurrentContext()};
    if (wgl.MakeCurrent(ours.surface, ours.context)) {
        return true;
    }
    DWORD error = GetLastError();
    npr_platform_leave();
    return npr_fail(status, NPR_BAD_CONTEXT, "wglMakeCurrent failed (Windows error %lu)", error);
}

void npr_platform_leave(void) {
    wgl.MakeCurrent(theirs.context ? theirs.surface : NULL, theirs.context);
}

/* The functions of OpenGL 1.1 are the library's own. Some drivers say "none" with -1 to 3. */
npr_gl_function npr_platform_function(const char *name) {
    PROC found = wgl.GetProcAddress(name);
    return (INT_PTR)found >= -1 && (INT_PTR)found <= 3 ? symbol(name) : (npr_gl_function)found;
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
