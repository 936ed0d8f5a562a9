/* Makes one call on several threads at the same moment. They share all that gpci.h lets them share: the
   shapes, the outline, the robots and, unless the call changes it, the movement. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "fixture.h"

enum { THREADS = 2 };

static struct {
    gpci_shape *shape;
    gpci_outline *outline;
    gpci_robots *robots;
    /* Null if each thread is to use its own. */
    gpci_movement *movement;
    void (*call)(void);
    pthread_barrier_t barrier;
} shared;

typedef struct {
    pthread_t thread;
    gpci_scene *scene;
    uint64_t hash;
    bool keeps_its_errors;
    char file[32];
} worker;

static __thread worker *own;
/* After the call itself, its results are looked at. */
static __thread bool is_viewing;
static int faults;

#undef MIX
#define MIX(value) mix(&own->hash, &(value), sizeof(value))

#define SWAP(type, a, b) do { type *kept = a; a = b; b = kept; } while (0)

/* Each thread fails in its own way, and finds its own error after the others have failed. */
static void line_up(void) {
    gpci_document *document;
    gpci_file_error error;
    if (is_viewing) return;
    CHECK(gpci_document_read(own->file, NULL, &document) == GPCI_ERROR_IO);
    pthread_barrier_wait(&shared.barrier);
    OK(gpci_last_file_error(&error));
    own->keeps_its_errors = !strcmp(error.file, own->file) && strstr(gpci_last_error(), own->file);
}

static void *work(void *argument) {
    gpci_shape *shape = shared.shape;
    gpci_outline *outline = shared.outline;
    gpci_robots *robots = shared.robots;
    gpci_movement *movement = shared.movement;
    uint64_t digests[2];
    own = argument;
    set_up();
    SWAP(gpci_scene, good_gpci_scene, own->scene);
    SWAP(gpci_shape, good_gpci_shape, shape);
    SWAP(gpci_outline, good_gpci_outline, outline);
    SWAP(gpci_robots, good_gpci_robots, robots);
    if (shared.movement) SWAP(gpci_movement, good_gpci_movement, movement);

    shared.call();
    /* The call may have set limits that the digest would pass. */
    OK(gpci_scene_set_max_records(good_gpci_scene, ROOM));
    if (!shared.movement) OK(gpci_movement_set_budget(good_gpci_movement, UINT64_MAX));
    digests[0] = digest();
    digests[1] = digest_of_documents();
    MIX(digests);

    good_gpci_shape = shape;
    good_gpci_outline = outline;
    good_gpci_robots = robots;
    if (shared.movement) good_gpci_movement = movement;
    gpci_scene_free(own->scene);
    free_what_was_made();
    tear_down();
    return NULL;
}

/* What is shared is new each time, so that the threads race to be the first to use it. */
static void run(worker *workers, unsigned count, bool shares_movement) {
    set_up();
    /* An outline remembers in an atomic byte whether its rings cross, which helgrind takes for a race. */
    if (getenv("GPCI_HELGRIND")) OK(gpci_outline_offset(good_gpci_outline, 1, good_gpci_offset));
    shared.shape = good_gpci_shape;
    shared.outline = good_gpci_outline;
    shared.robots = good_gpci_robots;
    shared.movement = shares_movement ? good_gpci_movement : NULL;
    CHECK(!pthread_barrier_init(&shared.barrier, NULL, count));
    for (unsigned i = 0; i < count; i++) {
        workers[i].hash = 1;
        workers[i].keeps_its_errors = true;
        sprintf(workers[i].file, "missing-%u.wkt", i);
        OK(gpci_scene_clone(good_gpci_scene, &workers[i].scene));
        CHECK(!pthread_create(&workers[i].thread, NULL, work, &workers[i]));
    }
    for (unsigned i = 0; i < count; i++) CHECK(!pthread_join(workers[i].thread, NULL));
    CHECK(!pthread_barrier_destroy(&shared.barrier));
    tear_down();
}

static void try_on_threads(const char *function, void (*call)(void), bool shares_movement) {
    worker alone, together[THREADS];
    if (getenv("GPCI_ONLY") && !strstr(function, getenv("GPCI_ONLY"))) return;
    shared.call = call;
    run(&alone, 1, shares_movement);
    run(together, THREADS, shares_movement);
    for (int i = 0; i < THREADS; i++) {
        if (together[i].hash == alone.hash && together[i].keeps_its_errors) continue;
        fprintf(stderr, "%s: thread %d has other outputs, or another's error\n", function, i);
        faults++;
    }
}
