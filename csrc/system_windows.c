#include "system.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static SRWLOCK lock = SRWLOCK_INIT;

void npr_lock(void) {
    AcquireSRWLockExclusive(&lock);
}

void npr_unlock(void) {
    ReleaseSRWLockExclusive(&lock);
}

int64_t npr_process_id(void) {
    return GetCurrentProcessId();
}

double npr_seconds(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return (double)ticks.QuadPart / (double)rate.QuadPart;
}

int npr_processor_count(void) {
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    return GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed
               ? __builtin_popcountll(allowed)
               : (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

void npr_spread_threads(const char *prefix) {
}

void npr_yield(void) {
    SwitchToThread();
}

typedef struct {
    void (*work)(void *, bool);
    void *argument;
} call;

static DWORD WINAPI make_call(void *what) {
    const call *own = what;
    own->work(own->argument, false);
    return 0;
}

void npr_run_on_threads(int helpers, void (*work)(void *, bool), void *argument) {
    call own = {work, argument};
    HANDLE threads[NPR_MOST_THREADS];
    int started = 0;
    for (; started < helpers && started + 1 < NPR_MOST_THREADS; started++) {
        threads[started] = CreateThread(NULL, 0, make_call, &own, 0, NULL);
        if (!threads[started]) {
            break;
        }
    }
    work(argument, true);
    while (started > 0) {
        WaitForSingleObject(threads[--started], INFINITE);
        CloseHandle(threads[started]);
    }
}
#endif
