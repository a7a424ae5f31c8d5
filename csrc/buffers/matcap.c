/* By reweighted least squares, from the differences within pairs of probes of one hue. */
#include "buffers/matcap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { N = NPR_MATCAP_TEXELS, CORNERS = 4, PARTNERS = 4, ROUNDS = 3 };
static const int partner_strides[PARTNERS] = {1, 7, 37, 263}; /* along the list of probes */
static const double tolerances[ROUNDS] = {0.3, 0.2, 0.12};    /* errors that still fit */

/* A probe, as the four texels that it lies between. */
typedef struct {
    int texels[CORNERS];
    double shares[CORNERS];
    double value;        /* of the matcap there, or of its change */
    double weight, pull; /* summed over its equations */
} place;

/* The change at one place, less that at another, should be `wanted`. */
typedef struct {
    place *a, *b;
    double wanted, weight;
} equation;

static place place_of(const npr_light_probe *probe) {
    place found = {0};
    const int last = NPR_MATCAP_SIDE - 1;
    double x = fmin(fmax((probe->x + 1) / 2 * last, 0), last);
    double y = fmin(fmax((probe->y + 1) / 2 * last, 0), last);
    int column = x < last ? (int)x : last - 1;
    int row = y < last ? (int)y : last - 1;
    for (int i = 0; i < CORNERS; i++) {
        found.texels[i] = (row + i / 2) * NPR_MATCAP_SIDE + column + i % 2;
        found.shares[i] = (i % 2 ? x - column : 1 + column - x) * (i / 2 ? y - row : 1 + row - y);
    }
    return found;
}

/* Also clears their sums. */
static void look_up(place *places, int count, const double *matcap) {
    for (place *p = places; p < places + count; p++) {
        p->value = p->weight = p->pull = 0;
        for (int i = 0; i < CORNERS; i++) {
            p->value += p->shares[i] * matcap[p->texels[i]];
        }
    }
}

static int pair_up(const npr_light_probe *probes, place *places, int count,
                   const npr_matcap_prior *prior, equation *equations) {
    look_up(places, count, prior->usual);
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
            e->a = places + (a - probes);
            e->b = places + (b - probes);
            e->wanted = a->brightness - b->brightness - (e->a->value - e->b->value);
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

static void add_product(double (*matrix)[N], const place *a, const place *b, double weight) {
    for (int i = 0; i < CORNERS; i++) {
        double own = weight * a->shares[i];
        for (int j = 0; j < CORNERS; j += 2) { /* Each pair of texels lies side by side. */
            double *pair = &matrix[a->texels[i]][b->texels[j]];
            pair[0] += own * b->shares[j];
            pair[1] += own * b->shares[j + 1];
        }
    }
}

/* The matrix is symmetric, so only half of it is summed, and its transpose is then added. */
static void refit(const equation *equations, int made, place *places, int count, const double *cost,
                  double tolerance, double *change) {
    double matrix[N][N] = {{0}};
    double sums[N] = {0};
    look_up(places, count, change);
    for (const equation *e = equations; e < equations + made; e++) {
        double error = (e->wanted - (e->a->value - e->b->value)) / tolerance;
        double weight = e->weight / ((1 + error * error) * (1 + error * error));
        add_product(matrix, e->a, e->b, -weight);
        e->a->weight += weight;
        e->b->weight += weight;
        e->a->pull += weight * e->wanted;
        e->b->pull -= weight * e->wanted;
    }
    for (const place *p = places; p < places + count; p++) {
        add_product(matrix, p, p, p->weight / 2);
        for (int i = 0; i < CORNERS; i++) {
            sums[p->texels[i]] += p->pull * p->shares[i];
        }
    }
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++) {
            matrix[i][j] += matrix[j][i] + cost[i * N + j];
        }
    }
    solve(matrix, sums);
    memcpy(change, sums, sizeof sums);
}

bool npr_fit_matcap(const npr_light_probe *probes, int count, const npr_matcap_prior *prior,
                    double *matcap, double *shading) {
    equation *equations = malloc((PARTNERS * (size_t)count + 1) * sizeof *equations);
    place *places = calloc((size_t)count + 1, sizeof *places);
    if (!equations || !places) {
        free(equations);
        free(places);
        return false;
    }
    for (int i = 0; i < count; i++) {
        places[i] = place_of(&probes[i]);
    }
    int made = pair_up(probes, places, count, prior, equations);
    double change[N] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        refit(equations, made, places, count, prior->cost, tolerances[round], change);
    }
    for (int i = 0; i < N; i++) {
        matcap[i] = prior->usual[i] + change[i];
    }
    look_up(places, count, matcap);
    for (int i = 0; i < count; i++) {
        shading[i] = places[i].value;
    }
    free(places);
    free(equations);
    return true;
}
