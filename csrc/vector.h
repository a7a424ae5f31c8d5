/* A growable array, of items that all have one size. */
#ifndef NPR_VECTOR_H
#define NPR_VECTOR_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Starts zeroed. The caller frees `items`, also after a failure. */
typedef struct {
    void *items;
    size_t count, capacity;
} npr_vector;

/* Room for one more item, or NULL for want of memory. The count always fits an int32_t. */
static inline void *npr_vector_push(npr_vector *vector, size_t size) {
    enum { FIRST_CAPACITY = 256 };
    if (vector->count == vector->capacity) {
        size_t capacity = vector->capacity ? 2 * vector->capacity : FIRST_CAPACITY;
        void *items = capacity <= INT32_MAX ? realloc(vector->items, capacity * size) : NULL;
        if (!items) {
            return NULL;
        }
        vector->items = items;
        vector->capacity = capacity;
    }
    return (char *)vector->items + size * vector->count++;
}

/* Appends the items of another vector. It is false for want of memory. */
static inline bool npr_vector_extend(npr_vector *vector, const npr_vector *more, size_t size) {
    size_t count = vector->count + more->count;
    if (!more->count) {
        return true;
    }
    if (count > vector->capacity) {
        void *items = count <= INT32_MAX ? realloc(vector->items, count * size) : NULL;
        if (!items) {
            return false;
        }
        vector->items = items;
        vector->capacity = count;
    }
    memcpy((char *)vector->items + size * vector->count, more->items, size * more->count);
    vector->count = count;
    return true;
}

#endif
