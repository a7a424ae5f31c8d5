/* How a failure travels from any layer up to the Python binding. */
#ifndef NPR_STATUS_H
#define NPR_STATUS_H

#include <stdbool.h>

typedef enum {
    NPR_OK,
    NPR_NO_MEMORY,   /* MemoryError */
    NPR_BAD_VALUE,   /* ValueError */
    NPR_BAD_CONTEXT, /* npr.ContextError */
    NPR_BAD_SHADER,  /* npr.ShaderError */
    NPR_INTERRUPTED, /* whatever the handler of SIGINT raises */
} npr_code;

typedef struct {
    npr_code code;
    char message[4096];
} npr_status;

/* Records a failure and returns false, so that callers can `return npr_fail(...)`. */
bool npr_fail(npr_status *status, npr_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Adds to the message; text that does not fit is dropped. */
void npr_explain(npr_status *status, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
