/* A growable array, of items that all have one size. */
#ifndef NPR_VECTOR_H
#define NPR_VECTOR_H

#include <stdint.h>
#include <stdlib.h>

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

#endif
