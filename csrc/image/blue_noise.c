/* Fills the largest void again and again, after Ulichney, "The Void-and-Cluster Method for Dither
 * Array Generation". */
#include "image/image.h"

#include <math.h>
#include <stdlib.h>

enum { REACH = 7 };

bool npr_blue_noise(int side, int32_t *ranks) {
    int32_t count = side * side;
    float *crowding = calloc((size_t)count, sizeof *crowding);
    if (!crowding) {
        return false;
    }
    uint32_t random = 1;
    for (int32_t i = 0; i < count; i++) { /* ties broken in order would make a lattice */
        random = random * 1664525U + 1013904223U;
        crowding[i] = 0.02F * (float)(random >> 8) / (1U << 24);
    }
    for (int32_t rank = 0; rank < count; rank++) {
        int32_t emptiest = 0;
        for (int32_t i = 1; i < count; i++) {
            emptiest = crowding[i] < crowding[emptiest] ? i : emptiest;
        }
        ranks[emptiest] = rank;
        crowding[emptiest] = INFINITY;
        for (int y = -REACH; y <= REACH; y++) {
            for (int x = -REACH; x <= REACH; x++) {
                int row = (emptiest / side + y + REACH * side) % side;
                int column = (emptiest % side + x + REACH * side) % side;
                crowding[row * side + column] +=
                    expf((float)(x * x + y * y) / -4.5F); /* sigma 1.5 */
            }
        }
    }
    free(crowding);
    return true;
}
