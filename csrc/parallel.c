#include "parallel.h"

#include "system.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The tasks of all phases are numbered in one row. */
typedef struct {
    const npr_phase *phases;
    int32_t total;
    void (*meanwhile)(void *);
    void *shared;
    atomic_int next, finished;
} queue;

static void work(void *argument, bool is_caller) {
    queue *q = argument;
    const npr_phase *phase = q->phases;
    int32_t first = 0; /* of that phase's tasks */
    for (int32_t i = q->next++; i < q->total; i = q->next++) {
        for (; i >= first + phase->count; phase++) {
            first += phase->count;
        }
        /* The wait is for the other threads' last tasks, so it is too short to sleep through. */
        while (q->finished < first) {
            npr_yield();
        }
        phase->task(q->shared, i - first);
        q->finished++;
        if (is_caller && q->meanwhile) {
            q->meanwhile(q->shared);
        }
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
    npr_parallel_phases(is_large, &(npr_phase){task, count}, 1, NULL, shared);
}

void npr_parallel_phases(bool is_large, const npr_phase *phases, int count,
                         void (*meanwhile)(void *shared), void *shared) {
    queue q = {.phases = phases, .meanwhile = meanwhile, .shared = shared};
    int32_t most = 0;
    for (int i = 0; i < count; i++) {
        q.total += phases[i].count;
        most = phases[i].count > most ? phases[i].count : most;
    }
    long wanted = is_large && most > 1 ? thread_count() : 1;
    npr_run_on_threads(wanted < 1 ? 0 : (int)(wanted < most ? wanted : most) - 1, work, &q);
    if (meanwhile) {
        meanwhile(shared);
    }
}
