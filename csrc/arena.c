#include "arena.h"

#include <stdint.h>
#include <stdlib.h>

struct npr_arena_block {
    struct npr_arena_block *next;
    max_align_t data[];
};

void *npr_arena_alloc(npr_arena *arena, size_t count, size_t size) {
    if (count > (SIZE_MAX - sizeof(struct npr_arena_block)) / size) {
        return NULL;
    }
    struct npr_arena_block *block = calloc(1, sizeof *block + count * size);
    if (!block) {
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

void npr_arena_free(npr_arena *arena) {
    while (arena->blocks) {
        struct npr_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}
