/* The passes that OpenGL draws. All calls need the context. */
#ifndef NPR_GL_DRAWS_H
#define NPR_GL_DRAWS_H

#include "gl/job.h"

/* Makes the pass's outputs the framebuffer. The first is the one that is read from. */
bool npr_bind_outputs(npr_job *job, const npr_pass *pass, npr_status *status);

/* Submits its draws. It waits for none of them, unless the job is paced. */
bool npr_draw_pass(npr_job *job, const npr_pass *pass, npr_status *status);

#endif
