/* Works round a race in llvmpipe. It frees the fence of a finished pass as soon as the fence counts
 * as signalled, which may be before the thread that signalled it has unlocked it. That thread then
 * writes to freed memory. A sync object keeps the fence alive until the thread has moved on. */
#ifndef NPR_FENCES_H
#define NPR_FENCES_H

/* Call it after each pass that draws, with the context current. */
void npr_keep_fence(void);

#endif
