#define _GNU_SOURCE      // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#define _DARWIN_C_SOURCE // NOLINT(bugprone-reserved-identifier): for the count of processors
#include "system.h"

#ifndef _WIN32
#include <pthread.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void npr_lock(void) {
    pthread_mutex_lock(&lock);
}

void npr_unlock(void) {
    pthread_mutex_unlock(&lock);
}

int64_t npr_process_id(void) {
    return getpid();
}

double npr_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int npr_processor_count(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return CPU_COUNT(&allowed);
    }
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

typedef struct {
    void (*work)(void *);
    void *argument;
} call;

static void *make_call(void *what) {
    const call *own = what;
    own->work(own->argument);
    return NULL;
}

void npr_run_on_threads(int helpers, void (*work)(void *), void *argument) {
    call own = {work, argument};
    pthread_t threads[NPR_MOST_THREADS];
    int started = 0;
    while (started < helpers && started + 1 < NPR_MOST_THREADS &&
           pthread_create(&threads[started], NULL, make_call, &own) == 0) {
        started++;
    }
    work(argument);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
}
#endif
