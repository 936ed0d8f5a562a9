/* Threads work on clones of one scene, which share its shapes and robots, and each keeps its own message. */
#include <pthread.h>

#include "robots.h"

enum { THREADS = 4 };

typedef struct {
    gpci_scene *scene;
    const gpci_movement *movement;
    uint32_t missing_body;
    double digest;
} worker;

/* Sums answers of every kind over the same configurations, then frees the scene. */
static void *work(void *argument) {
    worker *own = argument;
    gpci_intersections *list;
    gpci_pose poses[ARMS], before[ARMS];
    gpci_body body;
    uint64_t seed = 7;
    char words[32];
    sprintf(words, "no body %u", (unsigned)own->missing_body);
    CHECK(gpci_scene_get_body(own->scene, own->missing_body, &body) == GPCI_ERROR_INVALID_INPUT);
    OK(gpci_intersections_new(&list));
    miradas_configuration(&seed, before);

    for (size_t left = configurations(500); left > 0; left--) {
        const gpci_intersection *records;
        gpci_interval inside;
        gpci_contact contact;
        gpci_shape *shape;
        gpci_gap gap;
        size_t count;
        bool touches;
        miradas_configuration(&seed, poses);
        OK(gpci_scene_set_poses(own->scene, 0, poses, ARMS));
        OK(gpci_scene_intersect(own->scene, (gpci_method)(left % 2), list));
        OK(gpci_intersections_view(list, &records, &count));
        OK(gpci_scene_clearance(own->scene, &gap));
        OK(gpci_scene_first_contact_between(own->scene, own->movement, 0, before, poses, ARMS,
                                            &touches, &contact));
        own->digest += (double)count + gap.gap + (touches ? contact.time : 2);

        OK(gpci_scene_get_shape(own->scene, 0, &shape));
        OK(gpci_shape_clip_segment(shape, point(0, 0), gap.point_a, &inside, 1, &count));
        OK(gpci_scene_set_shape(own->scene, 1, shape));
        gpci_shape_free(shape);
        own->digest += inside.end;
        memcpy(before, poses, sizeof poses);
    }
    CHECK(strstr(gpci_last_error(), words));
    gpci_intersections_free(list);
    gpci_scene_free(own->scene);
    return NULL;
}

typedef struct {
    gpci_scene *scene;
    const gpci_robots *robots;
    double digest;
} observer;

/* Assigns, plans, poses and proves with robots that all threads share, then frees the scene. */
static void *observe(void *argument) {
    observer *own = argument;
    const gpci_target targets[] = {{{11, 9}, 2, "a", NULL, NULL, 0, false}, {{30, -9}, 1, "b", NULL, NULL, 0, false}};
    const gpci_solution *ways;
    const uint32_t *lengths;
    const double *goal, *numbers;
    gpci_assignment *assignment;
    gpci_solutions *solutions;
    gpci_movement *movement;
    gpci_contact contact;
    gpci_point tips[2];
    gpci_plan *plan;
    double parked[4];
    size_t count, number_count;
    bool touches;
    OK(gpci_assignment_new(&assignment));
    OK(gpci_solutions_new(&solutions));
    OK(gpci_movement_new(&movement));
    OK(gpci_plan_new(&plan));
    OK(gpci_robots_get_parked(own->robots, parked, 4, &count));
    OK(gpci_scene_assign(own->scene, own->robots, targets, 2, NULL, assignment));
    OK(gpci_assignment_view_joints(assignment, &goal, &count));
    OK(gpci_scene_plan(own->scene, own->robots, parked, goal, count, NULL, plan));
    OK(gpci_plan_view(plan, &numbers, &number_count));
    OK(gpci_plan_view_lengths(plan, &lengths, &count));
    OK(gpci_movement_set_routes(movement, own->robots, lengths, count, numbers, number_count));
    OK(gpci_scene_first_contact(own->scene, movement, &touches, &contact));
    OK(gpci_scene_set_joints(own->scene, own->robots, goal, 4));
    OK(gpci_scene_get_tips(own->scene, own->robots, tips, 2, &count));
    OK(gpci_robots_reach(own->robots, tips, 2, solutions));
    OK(gpci_solutions_view(solutions, &ways, &count));
    CHECK(!touches && is_at(tips[1], 30, -9));
    while (count--) own->digest += ways[count].first;
    while (number_count--) own->digest += numbers[number_count];
    gpci_assignment_free(assignment);
    gpci_solutions_free(solutions);
    gpci_movement_free(movement);
    gpci_plan_free(plan);
    gpci_scene_free(own->scene);
    return NULL;
}

static void robots_are_shared(void) {
    observer first = {empty_scene(0), NULL, 0}, others[THREADS];
    gpci_robots *robots = add_row(first.scene, 2, 0);
    pthread_t threads[THREADS];
    first.robots = robots;
    for (size_t i = 0; i < THREADS; i++) {
        others[i] = first;
        OK(gpci_scene_clone(first.scene, &others[i].scene));
        CHECK(!pthread_create(&threads[i], NULL, observe, &others[i]));
    }
    observe(&first);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(!pthread_join(threads[i], NULL));
        CHECK(others[i].digest == first.digest && first.digest > 0);
    }
    gpci_robots_free(robots);
}

int main(void) {
    worker first = {miradas(1e-4), NULL, 99, 0}, others[THREADS];
    pthread_t threads[THREADS];
    gpci_movement *movement;
    OK(gpci_movement_new(&movement));
    first.movement = movement;
    for (uint32_t i = 0; i < THREADS; i++) {
        others[i] = first;
        others[i].missing_body = 100 + i;
        OK(gpci_scene_clone(first.scene, &others[i].scene));
        CHECK(!pthread_create(&threads[i], NULL, work, &others[i]));
    }
    work(&first);
    for (size_t i = 0; i < THREADS; i++) {
        CHECK(!pthread_join(threads[i], NULL));
        CHECK(others[i].digest == first.digest && first.digest > 0);
    }
    gpci_movement_free(movement);
    robots_are_shared();
    return 0;
}
