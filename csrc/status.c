#include "status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool npr_fail(npr_status *status, npr_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    status->code = code;
    (void)vsnprintf(status->message, sizeof status->message, format, arguments);
    va_end(arguments);
    return false;
}

void npr_explain(npr_status *status, const char *format, ...) {
    size_t used = strlen(status->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(status->message + used, sizeof status->message - used, format, arguments);
    va_end(arguments);
}
