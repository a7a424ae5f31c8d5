/* The process's one context: made at first use, locked and current only during a call. */
#ifndef NPR_GL_CONTEXT_H
#define NPR_GL_CONTEXT_H

#include "status.h"

typedef struct {
    char vendor[128], renderer[128], version[128], device[32];
    int max_size;  /* of a texture's side */
    int max_point; /* the side of the largest point, in pixels */
} npr_driver;

/* Takes the lock and makes the context current. Call leave only after success. */
bool npr_context_enter(npr_status *status);
void npr_context_leave(void);

/* Changes whenever the context is replaced; GL names of other generations are void. */
unsigned npr_context_generation(void);
/* Valid between enter and leave. */
const npr_driver *npr_context_driver(void);
/* Drains GL's error flags, and reports the first as a failure of `operation`. */
bool npr_context_check(const char *operation, npr_status *status);

/* As npr_platform_gpus. It opens no context. */
int npr_context_gpus(int *numbers, int room);

/* As npr_platform_use_library. It is false too if a context is open. */
bool npr_context_use_library(const char *path);

/* Bracket a fork. The second is called in both processes. */
void npr_context_before_fork(void);
void npr_context_after_fork(void);

#endif
