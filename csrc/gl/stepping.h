/* Runs a pass that the CPU computes, and uploads its outputs. */
#ifndef NPR_GL_STEPPING_H
#define NPR_GL_STEPPING_H

#include "gl/job.h"

/* `texels` are those of its inputs, as they were read back. */
bool npr_run_step(npr_job *job, const npr_pass *pass, unsigned char *texels, npr_status *status);

#endif
