/* All that the C core needs of an operating system, besides OpenGL. */
#ifndef NPR_SYSTEM_H
#define NPR_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>

enum { NPR_MOST_THREADS = 8 }; /* frames are small: more would cost more to start than they save */

/* The process's one lock. A child may release what its parent held during the fork. */
void npr_lock(void);
void npr_unlock(void);

/* Never 0. */
int64_t npr_process_id(void);
/* From some fixed time. */
double npr_seconds(void);
/* Those that this process may use. */
int npr_processor_count(void);

/* Gives each thread that is named `prefix` and a number from 0 its own processor, on a machine
 * that has only a few. Only Linux does anything. */
void npr_spread_threads(const char *prefix);

/* Lets another thread have this processor, if one is waiting for it. */
void npr_yield(void);

/* Calls `work` on this thread and on up to `helpers` new ones, and waits for them all. */
void npr_run_on_threads(int helpers, void (*work)(void *argument, bool is_caller), void *argument);

#endif
