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

#endif
