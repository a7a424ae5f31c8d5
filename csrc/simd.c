#include "simd.h"

#if NPR_DISPATCHES
#include <cpuid.h>
#include <stdatomic.h>

/* The system must also save the wide registers when it switches threads. */
static bool look_for_avx2(void) {
    enum { FEATURES = 1, MORE_FEATURES = 7, WIDE_REGISTERS = 6 };
    unsigned a = 0;
    unsigned b = 0;
    unsigned c = 0;
    unsigned d = 0;
    if (!__get_cpuid(FEATURES, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) {
        return false;
    }
    // NOLINTNEXTLINE(portability-no-assembler): the intrinsic needs a flag that old CPUs lack
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & WIDE_REGISTERS) == WIDE_REGISTERS &&
           __get_cpuid_count(MORE_FEATURES, 0, &a, &b, &c, &d) && b & bit_AVX2;
}

bool npr_has_avx2(void) {
    enum { UNKNOWN, ABSENT, PRESENT };
    static atomic_int found;
    if (found == UNKNOWN) {
        found = look_for_avx2() ? PRESENT : ABSENT;
    }
    return found == PRESENT;
}
#else
bool npr_has_avx2(void) {
    return false;
}
#endif
