/* Disjoint sets, as an array in which every item's parent comes no later than the item. */
#ifndef NPR_GEOMETRY_SETS_H
#define NPR_GEOMETRY_SETS_H

#include <stdint.h>

static inline void npr_sets_begin(int32_t *parents, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        parents[i] = i;
    }
}

static inline int32_t npr_sets_root(int32_t *parents, int32_t item) {
    while (parents[item] != item) {
        item = parents[item] = parents[parents[item]];
    }
    return item;
}

static inline void npr_sets_unite(int32_t *parents, int32_t a, int32_t b) {
    a = npr_sets_root(parents, a);
    b = npr_sets_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

/* Replaces each parent with its set's number, in order of first use, and returns their count. */
static inline int32_t npr_sets_number(int32_t *parents, int32_t count) {
    int32_t sets = 0;
    for (int32_t i = 0; i < count; i++) {
        parents[i] = parents[i] == i ? sets++ : parents[parents[i]];
    }
    return sets;
}

#endif
