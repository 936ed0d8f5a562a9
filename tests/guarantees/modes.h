/* Goes round each call of a C test to the library. It sets the floating-point mode that GPCI_MODE
   names for just that call, so that the test's own arithmetic stays as it is, and checks that the mode
   is back afterwards and in callbacks. At exit it prints a digest of all that the calls gave. */
#define _GNU_SOURCE
#include <fenv.h>

#include "../../c-tests/check.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#define READ_MODES() (_mm_getcsr() & ~0x3fu)
#define SET_BITS(bits) _mm_setcsr(_mm_getcsr() | (bits))
enum { FLUSH_TO_ZERO = 1 << 15, DENORMALS_ARE_ZERO = 1 << 6 };
#elif defined(__aarch64__)
#define READ_MODES() __builtin_aarch64_get_fpcr()
#define SET_BITS(bits) __builtin_aarch64_set_fpcr(READ_MODES() | (bits))
enum { FLUSH_TO_ZERO = 1 << 24, DENORMALS_ARE_ZERO = 1 << 24 };
#endif

static const char *mode;
static uint64_t digest;
static __thread uint64_t hash;
static __thread unsigned callers_modes;

__attribute__((constructor)) static void start(void) { mode = getenv("GPCI_MODE"); }

__attribute__((destructor)) static void finish(void) {
    printf("\ndigest %016llx\n", (unsigned long long)digest);
}

static inline void enter(void) {
    if (strstr(mode, "upward")) fesetround(FE_UPWARD);
    if (strstr(mode, "downward")) fesetround(FE_DOWNWARD);
    if (strstr(mode, "truncating")) fesetround(FE_TOWARDZERO);
    if (strstr(mode, "flushing")) SET_BITS(FLUSH_TO_ZERO);
    if (strstr(mode, "no-denormals")) SET_BITS(DENORMALS_ARE_ZERO);
    if (strstr(mode, "trapping")) feclearexcept(FE_ALL_EXCEPT), feenableexcept(FE_ALL_EXCEPT);
    callers_modes = READ_MODES();
}

static inline void leave(void) {
    const unsigned modes = READ_MODES();
    fesetenv(FE_DFL_ENV);
    CHECK(modes == callers_modes);
    hash = 1;
}

/* Fowler, Noll and Vo's hash. */
static inline void mix(const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
}

#define MIX(value) mix(&(value), sizeof(value))

/* A sum, so that the order of threads does not matter. */
static inline void count_call(void) { __sync_fetch_and_add(&digest, hash); }

static __thread gpci_progress own_progress;

static inline int32_t watched_progress(size_t done, size_t total, void *user) {
    const gpci_progress progress = own_progress;
    int32_t answer;
    leave();
    answer = progress(done, total, user);
    own_progress = progress;
    /* Nor may a callback's own change of mode reach the library. */
    enter();
    fesetround(FE_DOWNWARD);
    return answer;
}

/* Points `options` at a copy whose callback checks the mode. */
#define WATCH(type, options)                                               \
    type watched;                                                          \
    if (options && options->size == sizeof watched && options->progress) { \
        watched = *options;                                                \
        own_progress = watched.progress;                                   \
        watched.progress = watched_progress;                               \
        options = &watched;                                                \
    }
