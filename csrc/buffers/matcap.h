/* Fits brightness as a function of the normal. _analysis/buffers/light.py explains the method. */
#ifndef NPR_BUFFERS_MATCAP_H
#define NPR_BUFFERS_MATCAP_H

#include <stdbool.h>

enum { NPR_MATCAP_SIDE = 8, NPR_MATCAP_TEXELS = NPR_MATCAP_SIDE * NPR_MATCAP_SIDE };

typedef struct {
    double x, y;       /* of its normal */
    double brightness; /* a logarithm */
    double hue[3];     /* its chromaticity */
} npr_light_probe;

typedef struct {
    const double *usual; /* the log matcap where the probes say nothing */
    const double *cost;  /* a positive definite matrix: that of moving away from it */
    double same_hue;     /* the distance at which two hues stop counting as alike */
    double weight;       /* of all the pairs of one probe */
} npr_matcap_prior;

/* Fills the log `matcap`, and its value at each probe. Fails only for want of memory. */
bool npr_fit_matcap(const npr_light_probe *probes, int count, const npr_matcap_prior *prior,
                    double *matcap, double *shading);

#endif
