/* What the window system must provide: one headless OpenGL 3.3 core context.
 * Callers hold the context lock. platform_egl.c, platform_wgl.c and platform_cgl.c are for Linux,
 * Windows and macOS. */
#ifndef NPR_GL_PLATFORM_H
#define NPR_GL_PLATFORM_H

#include "status.h"

typedef void (*npr_gl_function)(void);

/* Creates the context, without leaving it current. */
bool npr_platform_open(npr_status *status);
/* Destroys the context and the driver's threads. Only if npr_platform_can_close(). */
void npr_platform_close(void);
/* Whether closing cannot harm another library's contexts in this process. */
bool npr_platform_can_close(void);

/* Makes the context current on this thread; leave restores whatever was current before. */
bool npr_platform_enter(npr_status *status);
void npr_platform_leave(void);

npr_gl_function npr_platform_function(const char *name);
/* The device in use, as NPR_DEVICE would name it. */
const char *npr_platform_device(void);

/* Writes the numbers of the GPUs that this process should use, and returns how many there are. */
int npr_platform_gpus(int *numbers, int room);

/* From now on, opens this libEGL in place of the system's. False where there is no EGL. */
bool npr_platform_use_library(const char *path);

#endif
