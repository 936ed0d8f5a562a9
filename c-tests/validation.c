/* The validation of the GPCI paper: the methods agree on 100,000 random MIRADAS configurations. */
#include "fixtures.h"

static void validate(double tolerance, size_t total) {
    const gpci_method methods[] = {GPCI_METHOD_NAIVE, GPCI_METHOD_SWEEP, GPCI_METHOD_AUTO};
    gpci_scene *scene = miradas(tolerance);
    gpci_intersections *lists[COUNT(methods)];
    uint64_t seed = 2021;
    size_t colliding = 0, all_records = 0;
    for (size_t m = 0; m < COUNT(methods); m++) OK(gpci_intersections_new(&lists[m]));

    for (size_t done = 0; done < total; done++) {
        const gpci_intersection *records[COUNT(methods)];
        size_t counts[COUNT(methods)];
        gpci_pose poses[ARMS];
        miradas_configuration(&seed, poses);
        OK(gpci_scene_limit_instruction_set(scene, (gpci_instruction_set)(done % 3)));
        OK(gpci_scene_set_poses(scene, 0, poses, ARMS));
        for (size_t m = 0; m < COUNT(methods); m++) {
            OK(gpci_scene_intersect(scene, methods[m], lists[m]));
            OK(gpci_intersections_view(lists[m], &records[m], &counts[m]));
            CHECK(counts[m] == counts[0]);
            CHECK(!counts[0] || !memcmp(records[m], records[0], counts[0] * sizeof **records));
        }
        /* No arm fits inside another, so arms collide just when their outlines meet. */
        CHECK(collides(scene) == (counts[0] > 0));
        colliding += counts[0] > 0;
        all_records += counts[0];
    }

    CHECK(colliding > total / 10 && total - colliding > total / 10);
    printf("tolerance %g: the methods agree on %zu configurations (%zu collide, %zu records)\n",
           tolerance, total, colliding, all_records);
    for (size_t m = 0; m < COUNT(methods); m++) gpci_intersections_free(lists[m]);
    gpci_scene_free(scene);
}

int main(void) {
    validate(0, configurations(100000));
    validate(1e-4, configurations(100000));
    return 0;
}
