/* Preloaded, it makes llvmpipe's threads linger while they hold a fence's lock, and reports any
 * lock that is freed meanwhile. In a fence, the lock lies just before the condition variable. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_NEXT and gettid
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LONGEST_PAUSE_NS = 8000000, NAME_BYTES = 16 };

int pthread_cond_broadcast(pthread_cond_t *cond) {
    int (*broadcast)(pthread_cond_t *) = dlsym(RTLD_NEXT, "pthread_cond_broadcast");
    int result = broadcast(cond);
    char name[NAME_BYTES] = "";
    pthread_getname_np(pthread_self(), name, sizeof name);
    const volatile pthread_mutex_t *lock = (pthread_mutex_t *)cond - 1;
    if (strstr(name, "llvmpipe") && lock->__data.__owner == gettid()) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        nanosleep(&(struct timespec){0, now.tv_nsec % LONGEST_PAUSE_NS}, NULL);
        (void)puts(lock->__data.__owner == gettid() ? "kept" : "freed");
    }
    return result;
}
