/* Do two arms collide?   cc first_check.c $(pkg-config --cflags --libs gpci) */
#include <gpci.h>
#include <stdio.h>

int main(void) {
    const gpci_point outline[] = {{0, -2}, {15, -2}, {15, 2}, {0, 2}};
    const gpci_pose poses[] = {{0, 0, 0}, {10, -8, 1.57}};
    gpci_shape *arm = NULL;
    gpci_scene *scene = NULL;
    uint32_t body;
    bool collides = true;

    /* GPCI_OK is 0, so the first failure ends the chain. */
    bool failed = gpci_shape_new_polygon(outline, 4, &arm) || gpci_scene_new(0, &scene) ||
                  gpci_scene_add_body(scene, arm, &body) || gpci_scene_add_body(scene, arm, &body) ||
                  gpci_scene_set_poses(scene, 0, poses, 2) || gpci_scene_collides(scene, &collides);
    if (failed) {
        fprintf(stderr, "%s\n", gpci_last_error());
    } else {
        printf("gpci %s: the arms %s\n", gpci_version(), collides ? "collide" : "are clear");
    }
    gpci_scene_free(scene);
    gpci_shape_free(arm);
    return failed;
}
