/* Reads targets back through pixel buffers, so that the driver can go on drawing while the texels
 * are on their way. All calls need the context. */
#ifndef NPR_GL_READBACK_H
#define NPR_GL_READBACK_H

#include "gl/job.h"

/* Asks for the texels of `count` slots, and does not wait for them. One request is open at a time.
 */
bool npr_readback_begin(npr_job *job, const int *slots, int count, npr_status *status);

/* Waits, and gives the texels of the first slot, or NULL. Those of each other slot follow
 * `npr_readback_bytes` after the one before. They last until npr_readback_end. */
unsigned char *npr_readback_map(bool writable, npr_status *status);
void npr_readback_end(void);

size_t npr_readback_bytes(const npr_slot *slot);

#endif
