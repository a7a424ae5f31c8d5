#include "formats/text.h"

#include <math.h>
#include <stdint.h>

static void skip_line_end(npr_text *text) {
    if (text->at < text->end) {
        bool pair = text->end - text->at > 1 && text->at[0] == '\r' && text->at[1] == '\n';
        text->at += 1 + pair;
    }
}

static void skip_to_line_end(npr_text *text) {
    while (text->at < text->end && !npr_is_line_end(*text->at)) {
        text->at++;
    }
}

bool npr_text_has_more(npr_text *text) {
    while (text->at < text->end && !npr_is_line_end(*text->at)) {
        if (*text->at == '#') {
            skip_to_line_end(text);
        } else if (*text->at == '\\') {
            const char *after = text->at + 1;
            while (after < text->end && (*after == ' ' || *after == '\t')) {
                after++;
            }
            if (after < text->end && !npr_is_line_end(*after)) {
                return true;
            }
            text->at = after;
            skip_line_end(text);
        } else if (npr_is_space(*text->at)) {
            text->at++;
        } else {
            return true;
        }
    }
    return false;
}

void npr_text_next_line(npr_text *text) {
    skip_to_line_end(text);
    skip_line_end(text);
}

static bool ends_word(const npr_text *text, const char *at) {
    return at == text->end || npr_is_space(*at) || *at == '#' || *at == '\\';
}

bool npr_text_take(npr_text *text, const char *word) {
    const char *at = text->at;
    for (; *word; word++, at++) {
        if (at == text->end || (*at | 0x20) != *word) {
            return false;
        }
    }
    if (!ends_word(text, at)) {
        return false;
    }
    text->at = at;
    return true;
}

bool npr_text_fail(const npr_text *text, const char *expected, npr_status *status) {
    size_t line = 1;
    for (const char *c = text->start; c < text->at; c++) {
        line += *c == '\n' || (*c == '\r' && (c + 1 == text->end || c[1] != '\n'));
    }
    int length = 0;
    while (length < 40 && text->at + length < text->end && !npr_is_space(text->at[length])) {
        length++;
    }
    if (!length) {
        return npr_fail(status, NPR_BAD_VALUE, "line %zu ends where %s should be", line, expected);
    }
    return npr_fail(status, NPR_BAD_VALUE, "line %zu has '%.*s' where %s should be", line, length,
                    text->at, expected);
}

static bool is_digit(const npr_text *text, const char *at) {
    return at < text->end && *at >= '0' && *at <= '9';
}

static bool take_sign(const npr_text *text, const char **at) {
    bool negative = *at < text->end && **at == '-';
    *at += negative || (*at < text->end && **at == '+');
    return negative;
}

static double scaled(uint64_t digits, long exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (exponent >= -22 && exponent <= 22) { /* correctly rounded up to 15 digits */
        return exponent < 0 ? (double)digits / exact[-exponent] : (double)digits * exact[exponent];
    }
    return digits ? (double)(digits * powl(10, (long double)exponent)) : 0;
}

/* Exporters write undefined normals so: nan, -nan(ind), inf, or Microsoft's 1.#QNAN. */
static bool take_undefined(npr_text *text, const char *at, bool has_digits, double *value) {
    bool named = !has_digits && text->end - at >= 3 &&
                 ((at[0] | 0x20) == 'n' || (at[0] | 0x20) == 'i') &&
                 ((at[1] | 0x20) == 'a' || (at[1] | 0x20) == 'n');
    if (!named && !(has_digits && at < text->end && *at == '#' && at[-1] == '.')) {
        return false;
    }
    while (at < text->end && !npr_is_space(*at)) {
        at++;
    }
    text->at = at;
    *value = NAN;
    return true;
}

bool npr_text_number(npr_text *text, double *value, npr_status *status) {
    const uint64_t full = 1000000000000000000U; /* later digits are beyond a double */
    const char *at = text->at;
    bool negative = take_sign(text, &at);
    bool has_digits = is_digit(text, at);
    uint64_t digits = 0;
    long exponent = 0;
    for (; is_digit(text, at); at++) {
        exponent += digits >= full;
        digits = digits < full ? digits * 10 + (uint64_t)(*at - '0') : digits;
    }
    /* Exporters in many countries write a decimal comma. */
    if (at < text->end && (*at == '.' || (*at == ',' && is_digit(text, at + 1)))) {
        for (at++; is_digit(text, at); at++) {
            has_digits = true;
            exponent -= digits < full;
            digits = digits < full ? digits * 10 + (uint64_t)(*at - '0') : digits;
        }
    }
    if (take_undefined(text, at, has_digits, value)) {
        return true;
    }
    if (has_digits && at < text->end && (*at | 0x20) == 'e') {
        at++;
        bool small = take_sign(text, &at);
        long power = 0;
        for (has_digits = is_digit(text, at); is_digit(text, at); at++) {
            power = power < 100000 ? power * 10 + (*at - '0') : power;
        }
        exponent += small ? -power : power;
    }
    if (!has_digits || !ends_word(text, at)) {
        return npr_text_fail(text, "a number", status);
    }
    text->at = at;
    *value = negative ? -scaled(digits, exponent) : scaled(digits, exponent);
    return true;
}
