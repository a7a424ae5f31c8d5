/* Spreads work over threads that live only for the call, so a fork never finds any. */
#ifndef NPR_PARALLEL_H
#define NPR_PARALLEL_H

#include <stdbool.h>
#include <stdint.h>

typedef void (*npr_task)(void *shared, int32_t index);

/* Calls task(shared, i) for each i below count, in any order. It uses as many threads as
 * LP_NUM_THREADS gives Mesa, or else as many as there are processors for this process. */
void npr_parallel_for(int32_t count, npr_task task, void *shared);

/* The same, but on this thread alone unless the work `is_large`. */
void npr_parallel_if(bool is_large, int32_t count, npr_task task, void *shared);

typedef struct {
    npr_task task;
    int32_t count;
} npr_phase;

/* Runs phases in turn, on threads that are started once. If there is a `meanwhile`, this thread
 * alone calls it after each of its tasks, and at the end. */
void npr_parallel_phases(bool is_large, const npr_phase *phases, int count,
                         void (*meanwhile)(void *shared), void *shared);

#endif
