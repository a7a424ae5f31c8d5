/* Tables of numbers, as text and as PLY's binary records. */
#include "formats/formats.h"

#include <string.h>

bool npr_scan_numbers(npr_text text, const char *keyword, npr_vector *numbers,
                      npr_vector *line_lengths, npr_status *status) {
    for (; text.at < text.end; npr_text_next_line(&text)) {
        if (!npr_text_has_more(&text) || (keyword && !npr_text_take(&text, keyword))) {
            continue;
        }
        size_t before = numbers->count;
        double value = 0;
        while (npr_text_has_more(&text)) {
            if (!npr_text_number(&text, &value, status) ||
                !npr_add_number(numbers, value, status)) {
                return false;
            }
        }
        if (!npr_add_number(line_lengths, (double)(numbers->count - before), status)) {
            return false;
        }
    }
    return true;
}

static inline bool take(npr_text *data, void *value, size_t size, bool swap) {
    if ((size_t)(data->end - data->at) < size) {
        return false;
    }
    memcpy(value, data->at, size);
    for (size_t i = 0; swap && i < size; i++) {
        ((char *)value)[i] = data->at[size - 1 - i];
    }
    data->at += size;
    return true;
}

static bool take_value(npr_text *data, char type, bool swap, double *value) {
#define TYPE(letter, name)                                                                         \
    case letter: {                                                                                 \
        name stored = 0;                                                                           \
        bool whole = take(data, &stored, sizeof stored, swap);                                     \
        *value = (double)stored;                                                                   \
        return whole;                                                                              \
    }
    switch (type) {
        TYPE('b', int8_t)
        TYPE('B', uint8_t)
        TYPE('h', int16_t)
        TYPE('H', uint16_t)
        TYPE('i', int32_t)
        TYPE('I', uint32_t)
        TYPE('f', float)
    default:
        return take(data, value, sizeof *value, swap);
    }
}

static bool scan_property(npr_text *data, bool swap, npr_property *p, npr_status *status) {
    double length = 1;
    double value = 0;
    if (p->length_type) {
        if (!take_value(data, p->length_type, swap, &length)) {
            return npr_fail(status, NPR_BAD_VALUE, "it is truncated");
        }
        if (!(length >= 0 && length <= UINT32_MAX) || length != (uint32_t)length) {
            return npr_fail(status, NPR_BAD_VALUE, "a list has the length %g", length);
        }
        if (!npr_add_number(&p->lengths, length, status)) {
            return false;
        }
    }
    for (uint32_t i = 0; i < (uint32_t)length; i++) {
        if (!take_value(data, p->type, swap, &value)) {
            return npr_fail(status, NPR_BAD_VALUE, "it is truncated");
        }
        if (!npr_add_number(&p->values, value, status)) {
            return false;
        }
    }
    return true;
}

bool npr_scan_records(npr_text *data, uint64_t count, bool swap_bytes, npr_property *properties,
                      int property_count, npr_status *status) {
    for (uint64_t record = 0; property_count && record < count; record++) {
        for (int i = 0; i < property_count; i++) {
            if (!scan_property(data, swap_bytes, &properties[i], status)) {
                npr_explain(status, " at record %llu of the %llu that its header declares",
                            (unsigned long long)record + 1, (unsigned long long)count);
                return false;
            }
        }
    }
    return true;
}
