/* Runs one call many times, each on a new thread with a new fixture: with one argument spoilt, and
   with each allocation failing in turn. The linker sends the library's allocations through here. */
#include <pthread.h>

#include "fixture.h"

#define STATUS(status) (1u << (status))
#define REFUSED (STATUS(GPCI_ERROR_INVALID_INPUT) | STATUS(GPCI_ERROR_LIMIT))
#define TOO_MANY (REFUSED | STATUS(GPCI_ERROR_OUT_OF_MEMORY))
/* For a value that some calls take and some refuse. */
#define ANY (REFUSED | STATUS(GPCI_OK) | STATUS(GPCI_ERROR_CAPACITY))

static struct {
    const char *function, *argument;
    /* Which way of spoiling to use, or -1, and how many have gone by. */
    int chosen, passed;
    unsigned allowed;
    /* How many allocations succeed, or -1 for all, and whether those after the next fail too. */
    long ration;
    bool stays_short, is_rationed, was_short;
    int calls;
    gpci_status status;
} trial;

static uint64_t pristine, documents_before;
static long live_blocks, faults, trials;
static char old_message[512];

static void expect(bool condition, const char *what) {
    if (condition) return;
    faults++;
    fprintf(stderr, "%s, %s (case %d, call %d%s): %s; status %d, \"%s\"\n", trial.function,
            trial.argument, trial.chosen, trial.calls, trial.was_short ? ", short of memory" : "",
            what, trial.status, gpci_last_error());
}

void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
int __real_posix_memalign(void **, size_t, size_t);
void __real_free(void *);

static bool is_refused(void) {
    if (!trial.is_rationed || trial.ration < 0 || trial.ration-- > 0) return false;
    trial.ration = trial.stays_short ? 0 : -1;
    return trial.was_short = true;
}

static void *counted(void *block) {
    __sync_fetch_and_add(&live_blocks, block != NULL);
    return block;
}

void *__wrap_malloc(size_t size) { return is_refused() ? NULL : counted(__real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) {
    return is_refused() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (!block) return __wrap_malloc(size);
    return is_refused() ? NULL : __real_realloc(block, size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    if (is_refused() || __real_posix_memalign(block, alignment, size)) return 1;
    return !counted(*block);
}

void __wrap_free(void *block) {
    __sync_fetch_and_sub(&live_blocks, block != NULL);
    __real_free(block);
}

/* Whether this is the way of spoiling that the trial is to use. */
static bool spoils(const char *argument, unsigned allowed) {
    if (trial.passed++ != trial.chosen) return false;
    trial.argument = argument;
    trial.allowed = allowed;
    return true;
}

#define SPOIL(place, value, allowed) \
    if (spoils(#place " = " #value, allowed)) place = value
#define SPOIL_POINTER(place) SPOIL(place, NULL, STATUS(GPCI_ERROR_NULL_POINTER))
/* Some pointers in structs may be null, and some may not. */
#define SPOIL_FIELD_POINTER(place) SPOIL(place, NULL, ANY | STATUS(GPCI_ERROR_NULL_POINTER))
#define SPOIL_ENUMERATION(place) \
    SPOIL(place, -1, REFUSED); SPOIL(place, 99, REFUSED); SPOIL(place, INT32_MIN, REFUSED)
#define SPOIL_BODY(place, allowed) \
    SPOIL(place, 1000, allowed); SPOIL(place, UINT32_MAX - 1, allowed); SPOIL(place, BODIES, ANY); \
    SPOIL(place, UINT32_MAX, ANY)
/* Times any even size, the last count wraps round to a small number of bytes. */
#define SPOIL_COUNT(place) \
    SPOIL(place, 0, ANY); SPOIL(place, SIZE_MAX, TOO_MANY); SPOIL(place, SIZE_MAX / 2 + 2, TOO_MANY)
#define SPOIL_INTEGER(place) \
    SPOIL(place, 0, ANY); SPOIL(place, -1, ANY)
/* A huge effort is allowed, and takes as long as it says. */
#define SPOIL_EFFORT(place)                                                                     \
    SPOIL(place, NAN, REFUSED); SPOIL(place, INFINITY, REFUSED); SPOIL(place, -1, REFUSED);     \
    SPOIL(place, 1e308, REFUSED); SPOIL(place, 0, ANY); SPOIL(place, 5e-324, ANY)
#define SPOIL_NUMBER(place, allowed)                                                            \
    SPOIL(place, NAN, allowed); SPOIL(place, INFINITY, allowed); SPOIL(place, -INFINITY, allowed); \
    SPOIL(place, 1e308, allowed); SPOIL(place, -1e30, ANY); SPOIL(place, 1e30, ANY);            \
    SPOIL(place, 0, ANY); SPOIL(place, 5e-324, ANY)

/* Whether to make the call (again). A good call that ran out of memory must work when it is
   repeated, and a query that has worked must then need no memory. */
static bool begin_call(bool is_query) {
    if (trial.passed <= trial.chosen || trial.calls == 2) return false;
    if (trial.calls == 1) {
        if (trial.chosen >= 0 || (!trial.was_short && !is_query)) return false;
        trial.ration = trial.was_short ? -1 : 0;
    }
    documents_before = digest_of_documents();
    gpci_scene_limit_instruction_set(good_gpci_scene, 12345);
    strcpy(old_message, gpci_last_error());
    return trial.is_rationed = true;
}

/* Judges what holds for every call, and says whether it failed. */
static bool end_call(gpci_status status) {
    const bool may_run_out = trial.calls++ == 0 && trial.was_short;
    trial.is_rationed = false;
    trial.status = status;
    expect(STATUS(status) & (trial.allowed | (may_run_out ? STATUS(GPCI_ERROR_OUT_OF_MEMORY) : 0)),
           "the status is wrong");
    if (status == GPCI_OK) return false;
    expect(*gpci_last_error() && strcmp(gpci_last_error(), old_message), "there is no message");
    return true;
}

static void expect_no_change(void) {
    expect(digest() == pristine, "the scene or the movement has changed");
    expect(digest_of_documents() == documents_before, "a document has changed");
}

static void (*attempt)(void);

static void *run_trial(void *unused) {
    set_up();
    attempt();
    free_what_was_made();
    tear_down();
    return unused;
}

/* Says whether the call asked for more than its ration. */
static bool run(const char *function, int chosen, long ration, bool stays_short) {
    const long blocks = live_blocks;
    pthread_t thread;
    memset(&trial, 0, sizeof trial);
    trial.function = function;
    trial.argument = "good arguments";
    trial.chosen = chosen;
    trial.allowed = STATUS(GPCI_OK);
    trial.ration = ration;
    trial.stays_short = stays_short;
    CHECK(!pthread_create(&thread, NULL, run_trial, NULL) && !pthread_join(thread, NULL));
    expect(live_blocks == blocks, "memory leaks");
    trials++;
    return trial.was_short && trial.calls > 0;
}

static void try_all(const char *function, void (*call)(void), bool starves) {
    if (getenv("GPCI_ONLY") && !strstr(function, getenv("GPCI_ONLY"))) return;
    attempt = call;
    if (!starves) run(function, -1, -1, false);
    for (int stays_short = 0; starves && stays_short < 2; stays_short++)
        for (long ration = 0; run(function, -1, ration, stays_short); ration++) CHECK(ration < 999);
    for (int chosen = 0, ways = trial.passed; chosen < ways; chosen++) {
        run(function, chosen, -1, false);
        /* A refusal has a message to make, perhaps with no memory to make it in. */
        if (starves && STATUS(trial.status) & REFUSED) run(function, chosen, 0, true);
    }
}

static void start(void) {
    set_up();
    pristine = digest();
    tear_down();
}
