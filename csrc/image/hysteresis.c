/* The last step of Canny, "A Computational Approach to Edge Detection": a flood fill. */
#include "image/image.h"

#include <stdlib.h>

bool npr_hysteresis(uint8_t (*texels)[4], int width, int height) {
    int32_t *stack = malloc(((size_t)width * (size_t)height + 1) * sizeof *stack);
    if (!stack) {
        return false;
    }
    size_t waiting = 0;
    for (int32_t i = 0; i < width * height; i++) {
        if (texels[i][0] == 2) {
            stack[waiting++] = i;
        }
    }
    while (waiting) {
        int32_t at = stack[--waiting];
        for (int k = 0; k < 9; k++) {
            int x = at % width + k % 3 - 1;
            int y = at / width + k / 3 - 1;
            if (x >= 0 && x < width && y >= 0 && y < height && texels[y * width + x][0] == 1) {
                texels[y * width + x][0] = 2;
                stack[waiting++] = y * width + x;
            }
        }
    }
    free(stack);
    return true;
}
