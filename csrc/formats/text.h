/* A cursor over the text of a mesh file. It does not depend on the locale. */
#ifndef NPR_FORMATS_TEXT_H
#define NPR_FORMATS_TEXT_H

#include "status.h"

#include <stddef.h>

typedef struct {
    const char *start, *at, *end;
} npr_text;

static inline bool npr_is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static inline bool npr_is_space(char c) {
    return (unsigned char)c <= ' ';
}

/* Skips blanks, a comment, and line ends that follow a backslash. False if the line has ended. */
bool npr_text_has_more(npr_text *text);
void npr_text_next_line(npr_text *text);
/* If the next word is `word`, in either case, passes over it. */
bool npr_text_take(npr_text *text, const char *word);
bool npr_text_number(npr_text *text, double *value, npr_status *status);
/* Fails with the cursor's line number, what was expected there, and what was found. */
bool npr_text_fail(const npr_text *text, const char *expected, npr_status *status);

#endif
