#define _GNU_SOURCE      // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#define _DARWIN_C_SOURCE // NOLINT(bugprone-reserved-identifier): for the count of processors
#include "system.h"

#ifndef _WIN32
#include <dirent.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

#ifdef __linux__
/* The number after `prefix` in the name of one of this process's threads, or else -1. */
static long number_of_thread(long thread, const char *prefix) {
    char text[64];
    (void)snprintf(text, sizeof text, "/proc/self/task/%ld/comm", thread);
    FILE *file = fopen(text, "re");
    if (!file) {
        return -1;
    }
    bool is_named = fgets(text, sizeof text, file) && !strncmp(text, prefix, strlen(prefix));
    (void)fclose(file);
    return is_named ? strtol(text + strlen(prefix), NULL, 10) : -1;
}

static void bind_to_processor(long thread, const cpu_set_t *allowed, long number) {
    for (int processor = 0; processor < CPU_SETSIZE; processor++) {
        if (CPU_ISSET(processor, allowed) && number-- == 0) {
            cpu_set_t own;
            CPU_ZERO(&own);
            CPU_SET(processor, &own);
            (void)sched_setaffinity((pid_t)thread, sizeof own, &own);
        }
    }
}

void npr_spread_threads(const char *prefix) {
    /* On a larger machine, a bound thread might wait for its processor while others are idle. */
    enum { FEW_PROCESSORS = 4 };
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) || CPU_COUNT(&allowed) > FEW_PROCESSORS) {
        return;
    }
    DIR *threads = opendir("/proc/self/task");
    if (!threads) {
        return;
    }
    for (const struct dirent *own = readdir(threads); own; own = readdir(threads)) {
        long thread = strtol(own->d_name, NULL, 10);
        bind_to_processor(thread, &allowed, number_of_thread(thread, prefix));
    }
    closedir(threads);
}
#else
void npr_spread_threads(const char *prefix) {
}
#endif

void npr_yield(void) {
    (void)sched_yield();
}

typedef struct {
    void (*work)(void *, bool);
    void *argument;
} call;

static void *make_call(void *what) {
    const call *own = what;
    own->work(own->argument, false);
    return NULL;
}

void npr_run_on_threads(int helpers, void (*work)(void *, bool), void *argument) {
    call own = {work, argument};
    pthread_t threads[NPR_MOST_THREADS];
    int started = 0;
    while (started < helpers && started + 1 < NPR_MOST_THREADS &&
           pthread_create(&threads[started], NULL, make_call, &own) == 0) {
        started++;
    }
    work(argument, true);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
}
#endif
