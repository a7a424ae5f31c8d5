/* Four numbers at a time, in the vector extension that GCC and Clang share. */
#ifndef NPR_SIMD_H
#define NPR_SIMD_H

#include <stdint.h>
#include <string.h>

typedef float float4 __attribute__((vector_size(16)));
typedef double double4 __attribute__((vector_size(32), aligned(8)));
typedef int64_t long4 __attribute__((vector_size(32), aligned(8)));

/* Compiles a function for AVX2 as well, and chooses when the module loads. Neither version fuses
 * multiplies with adds, so both give the same bytes. What it calls should be NPR_INLINE. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define NPR_DISPATCHED __attribute__((target_clones("avx2", "default")))
#else
#define NPR_DISPATCHED
#endif
#define NPR_INLINE static inline __attribute__((always_inline))

static inline float4 float4_load(const float *from) {
    float4 value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void float4_store(float *to, float4 value) {
    memcpy(to, &value, sizeof value);
}

#endif
