#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { MOST_THREADS = 8 }; /* frames are small: more would cost more to start than they save */

typedef struct {
    npr_task task;
    void *shared;
    int32_t count;
    atomic_int next;
} queue;

static void *work(void *argument) {
    queue *q = argument;
    for (int i = q->next++; i < q->count; i = q->next++) {
        q->task(q->shared, i);
    }
    return NULL;
}

static long thread_count(void) {
    const char *chosen = getenv("LP_NUM_THREADS");
    if (chosen && *chosen) {
        return strtol(chosen, NULL, 10);
    }
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

void npr_parallel_for(int32_t count, npr_task task, void *shared) {
    queue q = {.task = task, .shared = shared, .count = count};
    pthread_t helpers[MOST_THREADS];
    long wanted = count > 1 ? thread_count() : 1;
    int started = 0;
    while (started + 1 < wanted && started + 1 < count && started + 1 < MOST_THREADS &&
           pthread_create(&helpers[started], NULL, work, &q) == 0) {
        started++;
    }
    work(&q);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
    }
}
