/* Equal rows by open-addressing hashing. */
#include "geometry/geometry.h"

#include <stdlib.h>
#include <string.h>

enum { AHEAD = 12 }; /* rows whose places are fetched early, as a large table is not in the cache */

static uint64_t hash_row(const int32_t *row, int width) {
    uint64_t hash = 0;
    for (int i = 0; i < width; i++) {
        hash = (hash ^ (uint32_t)row[i]) * 0x9E3779B97F4A7C15U; /* 2^64 / the golden ratio */
        hash ^= hash >> 32;
    }
    return hash;
}

static bool same_row(const int32_t *a, const int32_t *b, int width) {
    for (int i = 0; i < width; i++) {
        if (a[i] != b[i]) {
            return false;
        }
    }
    return true;
}

bool npr_first_equal_rows(const int32_t *rows, int32_t count, int width, int32_t *first) {
    size_t capacity = 16;
    while (capacity < (size_t)count + (size_t)count / 2) {
        capacity *= 2;
    }
    int32_t *table = malloc(capacity * sizeof *table);
    if (!table) {
        return false;
    }
    memset(table, -1, capacity * sizeof *table);
    for (int32_t i = 0; i < count; i++) {
        const int32_t *row = rows + (size_t)i * (size_t)width;
        size_t at = hash_row(row, width) & (capacity - 1);
        if (i + AHEAD < count) {
            __builtin_prefetch(
                &table[hash_row(row + (size_t)AHEAD * (size_t)width, width) & (capacity - 1)]);
        }
        while (table[at] >= 0 && !same_row(row, rows + (size_t)table[at] * (size_t)width, width)) {
            at = (at + 1) & (capacity - 1);
        }
        if (table[at] < 0) {
            table[at] = i;
        }
        first[i] = table[at];
    }
    free(table);
    return true;
}
