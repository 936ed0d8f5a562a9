/* The C side of miradas.py. It reads the arm and the poses as doubles from standard input, and prints
 * the least time of a batch and how many configurations collide. */
#include <time.h>

#include "../../c-tests/check.h"

enum { ARMS = 12, VERTICES = 6 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    size_t count = strtoul(argv[1], NULL, 10), colliding = 0;
    gpci_point outline[VERTICES];
    gpci_pose *poses = malloc(count * ARMS * sizeof *poses);
    bool *answers = malloc(count);
    CHECK(poses && answers && fread(outline, sizeof outline, 1, stdin) == 1);
    CHECK(fread(poses, ARMS * sizeof *poses, count, stdin) == count);

    gpci_shape *arm;
    gpci_scene *scene;
    uint32_t body;
    OK(gpci_shape_new_polygon(outline, VERTICES, &arm));
    OK(gpci_scene_new(0, &scene));
    for (int i = 0; i < ARMS; i++) OK(gpci_scene_add_body(scene, arm, &body));

    gpci_batch_options options = {.size = sizeof options};
    double least = INFINITY;
    for (int round = atoi(argv[2]); round > 0; round--) {
        double start = now();
        OK(gpci_scene_collides_batch(scene, poses, count, &options, answers));
        double taken = now() - start;
        if (taken < least) least = taken;
    }
    for (size_t i = 0; i < count; i++) colliding += answers[i];
    printf("%.9f %zu\n", least, colliding);
    return 0;
}
