/* Passes each limit with 2 GB of address space, and prints the processor time of each refusal. */
#define _XOPEN_SOURCE 700
#include <sys/resource.h>
#include <time.h>

#include "../../c-tests/fixtures.h"

/* Within this many seconds of processor time, the call is refused in these words. */
#define REFUSED_IN(seconds, call, words)                               \
    do {                                                               \
        const clock_t start = clock();                                 \
        FAILS(call, GPCI_ERROR_LIMIT, words);                          \
        const double spent = (double)(clock() - start) / CLOCKS_PER_SEC; \
        printf("%6.3f s  %s: %s\n", spent, #call, gpci_last_error());  \
        CHECK(spent < (seconds));                                      \
    } while (0)

#define REFUSED(call, words) REFUSED_IN(1, call, words)

/* Ten million records must be found before their limit is passed. Finding all would take minutes. */
#define REFUSED_FOR_RECORDS(call) REFUSED_IN(20, call, "10000000 records")

static void vertices(void) {
    enum { MILLION = 1000000 };
    gpci_point *line = calloc(20 * MILLION + 1, sizeof *line);
    gpci_scene *scene = empty_scene(0);
    gpci_outline *disc;
    gpci_shape *shape;
    uint32_t body;
    CHECK(line);
    REFUSED(gpci_shape_new_polyline(line, 20 * MILLION + 1, &shape), "20 million");
    for (int i = 0; i < MILLION; i++) line[i].x = i;
    OK(gpci_shape_new_polyline(line, MILLION, &shape));
    for (int i = 0; i < 20; i++) OK(gpci_scene_add_body(scene, shape, &body));
    REFUSED(gpci_scene_add_body(scene, shape, &body), "20 million");
    for (int i = 0; i < 20 * MILLION; i++) line[i] = point(i % 4999, i % 5003);
    REFUSED(gpci_scene_set_vertices(scene, 0, line, 20 * MILLION), "20 million");
    gpci_shape_free(shape);
    OK(gpci_outline_new_circle(point(0, 0), 1, &disc));
    REFUSED(gpci_outline_flatten(disc, 1e-15, &shape), "max_error");
    gpci_outline_free(disc);
    gpci_scene_free(scene);
    free(line);
}

static void numbers_and_parents(void) {
    const gpci_point square[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const gpci_pose near = {0, 0, 0}, far = {1e15, 0, 0}, too_far = {2e30, 0, 0};
    gpci_scene *scene = empty_scene(1e-4);
    gpci_movement *movement;
    gpci_contact contact;
    bool answer;
    for (uint32_t body = 0; body <= 65; body++) add(scene, pin(), 1, 0);
    for (uint32_t body = 1; body <= 64; body++) OK(gpci_scene_set_parent(scene, body, body - 1));
    REFUSED(gpci_scene_set_parent(scene, 65, 64), "64");
    REFUSED(gpci_scene_set_parent(scene, 0, 65), "64");
    REFUSED(gpci_scene_set_poses(scene, 0, &too_far, 1), "1e30");
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_between(movement, 0, &near, &far, 1));
    REFUSED(gpci_scene_first_contact(scene, movement, &answer, &contact), "resolution");
    OK(gpci_scene_set_poses(scene, 0, &far, 1));
    REFUSED(gpci_scene_collides(scene, &answer), "tolerance");
    REFUSED(gpci_moving_polygon_detect(square, square, 4, point(5, 0), point(0, 1), 1e9, 1e-20,
                                       &answer),
            "buffer");
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

/* Two zigzags of 32,000 edges, each of which crosses every edge of the other. */
static void a_billion_records(double tolerance) {
    enum { EDGES = 32000 };
    static gpci_point zigzag[EDGES + 1];
    gpci_scene *scene = empty_scene(tolerance);
    gpci_intersections *list;
    gpci_shape *shape;
    for (int body = 0; body < 2; body++) {
        for (int i = 0; i <= EDGES; i++) {
            const double across = i % 2 ? EDGES + 1 : -1;
            zigzag[i] = body ? point(i, across) : point(across, i);
        }
        OK(gpci_shape_new_polyline(zigzag, EDGES + 1, &shape));
        add(scene, shape, 0, 0);
    }
    OK(gpci_intersections_new(&list));
    for (gpci_method method = GPCI_METHOD_AUTO; method <= GPCI_METHOD_NAIVE; method++)
        REFUSED_FOR_RECORDS(gpci_scene_intersect(scene, method, list));
    gpci_intersections_free(list);
    gpci_scene_free(scene);
}

/* 45,000 copies of one square. */
static void a_billion_pairs(void) {
    gpci_scene *scene = empty_scene(0);
    gpci_intersections *list;
    gpci_pairs *pairs;
    for (int body = 0; body < 45000; body++) add(scene, rectangle(1, 1), 0, 0);
    OK(gpci_pairs_new(&pairs));
    REFUSED_FOR_RECORDS(gpci_scene_collisions(scene, pairs));
    gpci_pairs_free(pairs);
    OK(gpci_intersections_new(&list));
    REFUSED_FOR_RECORDS(gpci_scene_intersect(scene, GPCI_METHOD_AUTO, list));
    gpci_intersections_free(list);
    gpci_scene_free(scene);
}

int main(void) {
    const struct rlimit cap = {2000000000, 2000000000};
    CHECK(!setrlimit(RLIMIT_AS, &cap));
    vertices();
    numbers_and_parents();
    a_billion_records(0);
    a_billion_records(1e-4);
    a_billion_pairs();
    return 0;
}
