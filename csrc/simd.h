/* Four floats at a time, in the vector extension that GCC and Clang share. */
#ifndef NPR_SIMD_H
#define NPR_SIMD_H

#include <string.h>

typedef float float4 __attribute__((vector_size(16)));

static inline float4 float4_load(const float *from) {
    float4 value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void float4_store(float *to, float4 value) {
    memcpy(to, &value, sizeof value);
}

#endif
