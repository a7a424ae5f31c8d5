#include "geometry/sorting.h"

#include "arena.h"

#include <string.h>

typedef struct {
    uint32_t key;
    int32_t face, batch;
} entry;

/* A stable radix sort, with `spare` as its other half. */
static void sort_by_key(entry *entries, entry *spare, size_t count) {
    enum { BITS = 8, DIGITS = 1 << BITS };
    for (unsigned shift = 0; shift < 32; shift += BITS) {
        size_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(entries[i].key >> shift) % DIGITS + 1]++;
        }
        for (int digit = 0; digit < DIGITS; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (size_t i = 0; i < count; i++) {
            spare[starts[(entries[i].key >> shift) % DIGITS]++] = entries[i];
        }
        entry *filled = spare;
        spare = entries;
        entries = filled;
    }
}

/* It falls as the face's centre gets further away. */
static uint32_t depth_key(const npr_mesh *mesh, int32_t face, vec3 forward) {
    const uint32_t sign = 1U << 31U;
    double sum = 0;
    for (size_t i = 0; i < 3; i++) {
        sum +=
            vec3_dot(vec3_at(mesh->positions, (size_t)mesh->faces[3 * (size_t)face + i]), forward);
    }
    float depth = (float)sum;
    uint32_t bits = 0;
    memcpy(&bits, &depth, sizeof bits);
    return bits & sign ? bits : ~bits & ~sign;
}

static bool starts_a_run(const entry *entries, size_t i) {
    return i == 0 || entries[i].batch != entries[i - 1].batch;
}

static void coarsen(entry *entries, entry *spare, size_t count, size_t batches, size_t most_runs) {
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        runs += starts_a_run(entries, i);
    }
    if (runs <= most_runs) {
        return;
    }
    uint64_t slices = most_runs > batches ? most_runs / batches : 1;
    for (size_t i = 0; i < count; i++) {
        entries[i].key = (uint32_t)(i * slices / count * batches) + (uint32_t)entries[i].batch;
    }
    sort_by_key(entries, spare, count);
}

bool npr_sort_faces(const npr_mesh *mesh, const npr_face_run *batches, int32_t batch_count,
                    vec3 forward, int32_t most_runs, int32_t *sorted, npr_vector *runs) {
    size_t count = 0;
    for (int32_t i = 0; i < batch_count; i++) {
        count += (size_t)batches[i].count;
    }
    if (count == 0 || batch_count < 1) {
        return true;
    }
    npr_arena arena = {0};
    entry *entries = NPR_NEW(&arena, entry, 2 * count);
    if (!entries) {
        return false;
    }
    entry *next = entries;
    for (const npr_face_run *own = batches; own < batches + batch_count; own++) {
        for (int32_t face = own->first; face < own->first + own->count; face++) {
            *next++ = (entry){depth_key(mesh, face, forward), face, (int32_t)(own - batches)};
        }
    }
    sort_by_key(entries, entries + count, count);
    coarsen(entries, entries + count, count, (size_t)batch_count, (size_t)most_runs);
    npr_face_run *run = NULL;
    for (size_t i = 0; i < count; i++) {
        memcpy(sorted + 3 * i, mesh->faces + 3 * (size_t)entries[i].face, 3 * sizeof *sorted);
        if (starts_a_run(entries, i)) {
            run = npr_vector_push(runs, sizeof *run);
            if (!run) {
                break;
            }
            *run = (npr_face_run){entries[i].batch, (int32_t)i, 0};
        }
        run->count++;
    }
    npr_arena_free(&arena);
    return run != NULL;
}
