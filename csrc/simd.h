/* Several numbers at a time, in the vector extension that GCC and Clang share. */
#ifndef NPR_SIMD_H
#define NPR_SIMD_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef float float4 __attribute__((vector_size(16)));
typedef int32_t int4 __attribute__((vector_size(16)));
typedef uint32_t unsigned4 __attribute__((vector_size(16)));
typedef uint8_t byte16 __attribute__((vector_size(16)));
/* Without AVX these cannot be arguments or results, so they go by pointer. */
typedef float float8 __attribute__((vector_size(32)));
typedef int32_t int8 __attribute__((vector_size(32)));
typedef double double4 __attribute__((vector_size(32), aligned(8)));

/* NPR_NO_DISPATCH builds the plain versions alone, for the test that compares the two. */
#if defined(__x86_64__) && !defined(NPR_NO_DISPATCH)
#define NPR_DISPATCHES 1
#else
#define NPR_DISPATCHES 0
#endif

bool npr_has_avx2(void);

/* Heads a static function that is compiled for AVX2 as well, and chooses at each call. Neither
 * version fuses multiplies with adds, so both give the same bytes. What it calls should be
 * NPR_INLINE. `arguments` are the names of the parameters, in brackets. */
#if NPR_DISPATCHES
#define NPR_DISPATCHED(name, arguments, ...)                                                       \
    NPR_INLINE void name##_body(__VA_ARGS__);                                                      \
    __attribute__((target("avx2"))) static void name##_avx2(__VA_ARGS__) {                         \
        name##_body arguments;                                                                     \
    }                                                                                              \
    __attribute__((noinline)) static void name##_plain(__VA_ARGS__) {                              \
        name##_body arguments;                                                                     \
    }                                                                                              \
    static void name(__VA_ARGS__) {                                                                \
        (npr_has_avx2() ? name##_avx2 : name##_plain) arguments;                                   \
    }                                                                                              \
    NPR_INLINE void name##_body(__VA_ARGS__)
#else
#define NPR_DISPATCHED(name, arguments, ...) static void name(__VA_ARGS__)
#endif
#define NPR_INLINE static inline __attribute__((always_inline))

/* Lanes of `a` where `mask` is set, and of `b` elsewhere, as the mask's type. */
#define NPR_PICK(mask, a, b) (((__typeof__(mask))(a) & (mask)) | ((__typeof__(mask))(b) & ~(mask)))
/* Four lanes out of the eight of two vectors. */
#if defined(__clang__) || __GNUC__ >= 12
#define NPR_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define NPR_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (int4){__VA_ARGS__})
#endif

NPR_INLINE byte16 byte16_apart(byte16 a, byte16 b) {
    return (byte16)NPR_PICK(a > b, a - b, b - a);
}

static inline float4 float4_load(const float *from) {
    float4 value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void float4_store(float *to, float4 value) {
    memcpy(to, &value, sizeof value);
}

NPR_INLINE float4 float4_abs(float4 v) {
    return (float4)((int4)v & INT32_MAX);
}

/* Copies four items, or as many as there is `room` for. */
NPR_INLINE void npr_copy_lanes(void *to, const void *from, size_t size, int room) {
    if (room >= 4) {
        memcpy(to, from, 4 * size);
    } else if (room > 0) {
        memcpy(to, from, (size_t)room * size);
    }
}

NPR_INLINE void float4_transpose(float4 *v) {
    float4 low01 = NPR_SHUFFLE(v[0], v[1], 0, 4, 1, 5);
    float4 low23 = NPR_SHUFFLE(v[2], v[3], 0, 4, 1, 5);
    float4 high01 = NPR_SHUFFLE(v[0], v[1], 2, 6, 3, 7);
    float4 high23 = NPR_SHUFFLE(v[2], v[3], 2, 6, 3, 7);
    v[0] = NPR_SHUFFLE(low01, low23, 0, 1, 4, 5);
    v[1] = NPR_SHUFFLE(low01, low23, 2, 3, 6, 7);
    v[2] = NPR_SHUFFLE(high01, high23, 0, 1, 4, 5);
    v[3] = NPR_SHUFFLE(high01, high23, 2, 3, 6, 7);
}

/* In registers where it can be. A load of what two stores have just written would stall. */
NPR_INLINE void float8_join(float4 low, float4 high, float8 *out) {
#if defined(__clang__) || __GNUC__ >= 12
    *out = __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
#else
    memcpy(out, (float4[]){low, high}, sizeof *out);
#endif
}

/* Compilers do not find these instructions by themselves. */
#ifdef __SSE2__
#include <emmintrin.h>

NPR_INLINE float4 float4_sqrt(float4 v) {
    return _mm_sqrt_ps(v);
}

NPR_INLINE float4 float4_max(float4 a, float4 b) {
    return _mm_max_ps(a, b);
}

NPR_INLINE float4 float4_min(float4 a, float4 b) {
    return _mm_min_ps(a, b);
}

/* A bit for each lane of a comparison. */
NPR_INLINE unsigned int4_bits(int4 mask) {
    return (unsigned)_mm_movemask_ps((float4)mask);
}
#else
NPR_INLINE float4 float4_sqrt(float4 v) {
    return (float4){__builtin_sqrtf(v[0]), __builtin_sqrtf(v[1]), __builtin_sqrtf(v[2]),
                    __builtin_sqrtf(v[3])};
}

NPR_INLINE float4 float4_max(float4 a, float4 b) {
    return (float4)NPR_PICK(a > b, a, b);
}

NPR_INLINE float4 float4_min(float4 a, float4 b) {
    return (float4)NPR_PICK(a < b, a, b);
}

NPR_INLINE unsigned int4_bits(int4 mask) {
    return (unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
}
#endif

/* NaN gives `low`. */
NPR_INLINE float4 float4_clamp(float4 v, float low, float high) {
    return float4_min(float4_max(v, (float4){low, low, low, low}),
                      (float4){high, high, high, high});
}

NPR_INLINE unsigned int8_bits(const int8 *mask) {
    int8 m = *mask;
    return int4_bits((int4){m[0], m[1], m[2], m[3]}) | int4_bits((int4){m[4], m[5], m[6], m[7]})
                                                           << 4U;
}

#endif
