/* Runs a job in one call. */
#ifndef NPR_GL_RUNNER_H
#define NPR_GL_RUNNER_H

#include "gl/job.h"

/* Enters the context, runs the passes, reads back, and leaves. */
bool npr_run(npr_job *job, npr_status *status);

#endif
