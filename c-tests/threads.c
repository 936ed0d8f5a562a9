/* Threads work on clones of one scene, which share its shapes, and each keeps its own message. */
#include <pthread.h>

#include "fixtures.h"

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
    return 0;
}
