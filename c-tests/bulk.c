/* Calls that set many bodies or paths do all of it or none. */
#include "check.h"

static void bodies(void) {
    gpci_scene *scene;
    gpci_shape *dot;
    const gpci_shape *shapes[3];
    gpci_pose poses[3] = {{1, 0, 0}, {10, 0, 0}, {14, 0, 0}};
    gpci_body wanted[3], found[3];
    gpci_gap gap;
    uint32_t first;
    size_t count, i;
    OK(gpci_scene_new(0, &scene));
    OK(gpci_shape_new_point(point(0, 0), &dot));
    for (i = 0; i < 3; i++) {
        shapes[i] = dot;
        wanted[i] = gpci_body_default();
    }
    wanted[0].parent = 1;
    wanted[0].group = wanted[1].group = 7;
    wanted[2].margin = 0.5;
    OK(gpci_scene_add_bodies(scene, shapes, poses, wanted, 3, &first));
    OK(gpci_scene_clearance(scene, &gap));
    CHECK(first == 0 && gap.a == 0 && gap.b == 2 && gap.gap == 2.5);

    wanted[2].parent = 99;
    FAILS(gpci_scene_add_bodies(scene, shapes, poses, wanted, 3, &first), GPCI_ERROR_INVALID_INPUT,
          "the parent of body 5");
    CHECK(first == GPCI_NO_BODY);
    wanted[0].margin = 1;
    FAILS(gpci_scene_set_bodies(scene, 0, wanted, 3), GPCI_ERROR_INVALID_INPUT, "body 2");
    shapes[1] = NULL;
    FAILS(gpci_scene_add_bodies(scene, shapes, poses, wanted, 3, &first), GPCI_ERROR_NULL_POINTER,
          "shapes");
    OK(gpci_scene_get_bodies(scene, found, 3, &count));
    CHECK(count == 3 && found[0].margin == 0 && found[0].parent == 1 && found[1].group == 7);
    OK(gpci_scene_clearance(scene, &gap));
    CHECK(gap.gap == 2.5);

    /* Parent and child change places, which one call after another would refuse as a loop. */
    found[0].parent = GPCI_NO_BODY;
    found[1].parent = 0;
    OK(gpci_scene_set_bodies(scene, 0, found, 2));
    OK(gpci_scene_clearance(scene, &gap));
    CHECK(gap.a == 1 && gap.gap == 2.5);
    gpci_shape_free(dot);
    gpci_scene_free(scene);
}

static void paths(void) {
    gpci_movement *movement;
    uint32_t movers[2] = {4, 2}, lengths[2] = {1, 2};
    gpci_waypoint waypoints[3] = {{5, {1, 0, 0}}, {0, {2, 0, 0}}, {1, {3, 0, 0}}}, found[3];
    double distances[2] = {0.1, 0.2}, angles[2] = {0.3, 0.4};
    gpci_track tracks[2];
    size_t count;
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_paths(movement, movers, lengths, 2, waypoints, 3));
    OK(gpci_movement_set_deviations(movement, movers, distances, angles, 2));

    FAILS(gpci_movement_set_paths(movement, movers, lengths, 2, waypoints, 2),
          GPCI_ERROR_INVALID_INPUT, "3 waypoints");
    waypoints[0].time = 6;
    waypoints[2].time = -1;
    FAILS(gpci_movement_set_paths(movement, movers, lengths, 2, waypoints, 3),
          GPCI_ERROR_INVALID_INPUT, "body 2");
    distances[0] = 9;
    angles[1] = -1;
    FAILS(gpci_movement_set_deviations(movement, movers, distances, angles, 2),
          GPCI_ERROR_INVALID_INPUT, "body 2");

    OK(gpci_movement_get_tracks(movement, tracks, 2, &count));
    CHECK(count == 2 && tracks[0].body == 2 && tracks[0].count == 2 && tracks[0].angle == 0.4);
    CHECK(tracks[1].body == 4 && tracks[1].distance == 0.1);
    OK(gpci_movement_get_waypoints(movement, found, 3, &count));
    CHECK(count == 3 && found[1].pose.x == 3 && found[2].time == 5);
    gpci_movement_free(movement);
}

int main(void) {
    bodies();
    paths();
    return 0;
}
