/* One owner for the scratch memory of a call: allocate freely, release once. */
#ifndef NPR_ARENA_H
#define NPR_ARENA_H

#include <stddef.h>

typedef struct {
    struct npr_arena_block *blocks;
} npr_arena;

/* Zeroed room for `count` items, or NULL. A count of zero still gives a valid pointer. */
void *npr_arena_alloc(npr_arena *arena, size_t count, size_t size);
void npr_arena_free(npr_arena *arena);

#define NPR_NEW(arena, type, count) ((type *)npr_arena_alloc((arena), (count), sizeof(type)))

#endif
