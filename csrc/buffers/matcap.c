/* By reweighted least squares, from the differences within pairs of probes of one hue. */
#include "buffers/matcap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { N = NPR_MATCAP_TEXELS, CORNERS = 4, TERMS = 2 * CORNERS, PARTNERS = 4, ROUNDS = 3 };
static const int partner_strides[PARTNERS] = {1, 7, 37, 263}; /* along the list of probes */
static const double tolerances[ROUNDS] = {0.3, 0.2, 0.12};    /* errors that still fit */

/* The sum of some texels, each times its share, should be `wanted`. */
typedef struct {
    int texels[TERMS];
    double shares[TERMS], wanted, weight;
} equation;

static void add_corners(const npr_light_probe *probe, double sign, int *texels, double *shares) {
    const int last = NPR_MATCAP_SIDE - 1;
    double x = fmin(fmax((probe->x + 1) / 2 * last, 0), last);
    double y = fmin(fmax((probe->y + 1) / 2 * last, 0), last);
    int column = x < last ? (int)x : last - 1;
    int row = y < last ? (int)y : last - 1;
    for (int i = 0; i < CORNERS; i++) {
        texels[i] = (row + i / 2) * NPR_MATCAP_SIDE + column + i % 2;
        shares[i] = sign * (i % 2 ? x - column : 1 + column - x) * (i / 2 ? y - row : 1 + row - y);
    }
}

static double sum_of(const equation *e, int terms, const double *matcap) {
    double sum = 0;
    for (int i = 0; i < terms; i++) {
        sum += e->shares[i] * matcap[e->texels[i]];
    }
    return sum;
}

static int pair_up(const npr_light_probe *probes, int count, const npr_matcap_prior *prior,
                   equation *equations) {
    int made = 0;
    for (int i = 0; i < PARTNERS * count; i++) {
        const npr_light_probe *a = &probes[i % count];
        const npr_light_probe *b = &probes[(i + partner_strides[i / count]) % count];
        double alike = 1;
        for (int c = 0; c < 3; c++) {
            double apart = (a->hue[c] - b->hue[c]) / prior->same_hue;
            alike -= apart * apart;
        }
        if (alike > 0) {
            equation *e = &equations[made++];
            add_corners(a, 1, e->texels, e->shares);
            add_corners(b, -1, e->texels + CORNERS, e->shares + CORNERS);
            e->wanted = a->brightness - b->brightness - sum_of(e, TERMS, prior->usual);
            e->weight = alike * alike * prior->weight / PARTNERS;
        }
    }
    return made;
}

/* By Cholesky's method, from the lower half of the matrix. The solution replaces `sums`. */
static void solve(double (*matrix)[N], double *sums) {
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++) {
            double rest = matrix[i][j];
            for (int k = 0; k < j; k++) {
                rest -= matrix[i][k] * matrix[j][k];
            }
            matrix[i][j] = i == j ? sqrt(rest) : rest / matrix[j][j];
            sums[i] = i == j ? sums[i] / matrix[i][i] : sums[i] - matrix[i][j] * sums[j];
        }
    }
    for (int i = N - 1; i >= 0; i--) {
        sums[i] /= matrix[i][i];
        for (int k = 0; k < i; k++) {
            sums[k] -= matrix[i][k] * sums[i];
        }
    }
}

static void refit(const equation *equations, int count, const double *cost, double tolerance,
                  double *change) {
    double matrix[N][N];
    double sums[N] = {0};
    memcpy(matrix, cost, sizeof matrix);
    for (const equation *e = equations; e < equations + count; e++) {
        double error = (e->wanted - sum_of(e, TERMS, change)) / tolerance;
        double weight = e->weight / ((1 + error * error) * (1 + error * error));
        for (int i = 0; i < TERMS; i++) {
            double own = weight * e->shares[i];
            sums[e->texels[i]] += own * e->wanted;
            for (int j = 0; j < TERMS; j += 2) { /* Each pair of texels lies side by side. */
                double *pair = &matrix[e->texels[i]][e->texels[j]];
                pair[0] += own * e->shares[j];
                pair[1] += own * e->shares[j + 1];
            }
        }
    }
    solve(matrix, sums);
    memcpy(change, sums, sizeof sums);
}

bool npr_fit_matcap(const npr_light_probe *probes, int count, const npr_matcap_prior *prior,
                    double *matcap, double *shading) {
    equation *equations = malloc((PARTNERS * (size_t)count + 1) * sizeof *equations);
    if (!equations) {
        return false;
    }
    int made = pair_up(probes, count, prior, equations);
    double change[N] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        refit(equations, made, prior->cost, tolerances[round], change);
    }
    for (int i = 0; i < N; i++) {
        matcap[i] = prior->usual[i] + change[i];
    }
    for (int i = 0; i < count; i++) {
        add_corners(&probes[i], 1, equations->texels, equations->shares);
        shading[i] = sum_of(equations, CORNERS, matcap);
    }
    free(equations);
    return true;
}
