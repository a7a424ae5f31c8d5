#include "parallel.h"

#include "system.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    npr_task task;
    void *shared;
    int32_t count;
    atomic_int next;
} queue;

static void work(void *argument) {
    queue *q = argument;
    for (int i = q->next++; i < q->count; i = q->next++) {
        q->task(q->shared, i);
    }
}

static long thread_count(void) {
    const char *chosen = getenv("LP_NUM_THREADS");
    return chosen && *chosen ? strtol(chosen, NULL, 10) : npr_processor_count();
}

void npr_parallel_for(int32_t count, npr_task task, void *shared) {
    npr_parallel_if(true, count, task, shared);
}

void npr_parallel_if(bool is_large, int32_t count, npr_task task, void *shared) {
    queue q = {.task = task, .shared = shared, .count = count};
    long wanted = is_large && count > 1 ? thread_count() : 1;
    npr_run_on_threads(wanted < 1 ? 0 : (int)(wanted < count ? wanted : count) - 1, work, &q);
}
