/* Scenes, their settings and the properties of their bodies. */
#include "fixtures.h"

static gpci_scene *overlapping_squares(void) {
    gpci_scene *scene = empty_scene(0);
    CHECK(add(scene, rectangle(2, 2), 0, 0) == 0);
    CHECK(add(scene, rectangle(2, 2), 1, 1) == 1);
    CHECK(collides(scene));
    return scene;
}

static void poses_are_read_back_and_a_bad_one_changes_none(void) {
    gpci_scene *scene = overlapping_squares();
    const gpci_pose bad[] = {{5, 5, 0}, {0, NAN, 0}};
    gpci_pose poses[2];
    gpci_point vertices[4];
    uint32_t bodies;
    size_t count;
    OK(gpci_scene_get_body_count(scene, &bodies));
    CHECK(bodies == 2);
    place(scene, 1, 10, 20, PI / 2);
    FAILS(gpci_scene_set_poses(scene, 0, bad, 2), GPCI_ERROR_INVALID_INPUT, "body 1");
    FAILS(gpci_scene_set_poses(scene, 2, bad, 1), GPCI_ERROR_INVALID_INPUT, "the scene has 2");
    OK(gpci_scene_get_poses(scene, poses, 2, &count));
    CHECK(count == 2 && poses[0].x == 0 && poses[1].y == 20 && poses[1].angle == PI / 2);
    OK(gpci_scene_get_vertices(scene, 1, vertices, 4, &count));
    CHECK(count == 4 && is_at(vertices[1], 10, 22) && is_at(vertices[2], 8, 22));
    FAILS(gpci_scene_get_vertices(scene, 1, NULL, 0, &count), GPCI_ERROR_CAPACITY, "4");
    CHECK(count == 4);
    gpci_scene_free(scene);
}

static void settings_are_kept_and_a_clone_goes_its_own_way(void) {
    gpci_scene *scene = overlapping_squares(), *clone;
    gpci_instruction_set instructions;
    double tolerance;
    size_t limit;
    bool with_self;
    OK(gpci_scene_get_max_records(scene, &limit));
    OK(gpci_scene_get_self_intersections(scene, &with_self));
    CHECK(limit == 10000000 && !with_self);
    OK(gpci_scene_set_tolerance(scene, 1e-4));
    FAILS(gpci_scene_set_tolerance(scene, -1), GPCI_ERROR_INVALID_INPUT, "negative");
    OK(gpci_scene_set_max_records(scene, 7));
    OK(gpci_scene_set_self_intersections(scene, true));
    OK(gpci_scene_limit_instruction_set(scene, GPCI_INSTRUCTIONS_PORTABLE));
    OK(gpci_scene_reserve(scene, 7));
    FAILS(gpci_scene_reserve(scene, 8), GPCI_ERROR_LIMIT, "7 records");

    OK(gpci_scene_clone(scene, &clone));
    place(scene, 1, 9, 9, 0);
    CHECK(!collides(scene));
    gpci_scene_free(scene);
    CHECK(collides(clone));
    OK(gpci_scene_get_tolerance(clone, &tolerance));
    OK(gpci_scene_get_max_records(clone, &limit));
    OK(gpci_scene_get_self_intersections(clone, &with_self));
    OK(gpci_scene_get_instruction_set(clone, &instructions));
    CHECK(tolerance == 1e-4 && limit == 7 && with_self);
    CHECK(instructions == GPCI_INSTRUCTIONS_PORTABLE);
    gpci_scene_free(clone);
}

static void each_rule_excuses_a_pair(void) {
    gpci_scene *scene = overlapping_squares();
    OK(gpci_scene_set_group(scene, 0, 5));
    CHECK(collides(scene));
    OK(gpci_scene_set_group(scene, 1, 5));
    CHECK(!collides(scene));
    OK(gpci_scene_set_group(scene, 1, GPCI_NO_GROUP));

    OK(gpci_scene_set_fixed(scene, 0, true));
    CHECK(collides(scene));
    OK(gpci_scene_set_fixed(scene, 1, true));
    CHECK(!collides(scene));
    OK(gpci_scene_set_fixed(scene, 1, false));

    OK(gpci_scene_set_filter(scene, 0, 2, 1));
    CHECK(collides(scene));
    OK(gpci_scene_set_filter(scene, 1, 2, 1));
    CHECK(!collides(scene));
    OK(gpci_scene_set_filter(scene, 1, 1, UINT64_MAX));

    OK(gpci_scene_set_enabled(scene, 1, false));
    CHECK(!collides(scene));
    OK(gpci_scene_set_enabled(scene, 1, true));
    CHECK(collides(scene));
    gpci_scene_free(scene);
}

static void a_child_follows_its_parent_through_its_mount(void) {
    gpci_scene *scene = overlapping_squares();
    gpci_pose world;
    gpci_body body;
    OK(gpci_scene_set_parent(scene, 1, 0));
    OK(gpci_scene_set_mount(scene, 1, pose(3, 0, 0.25)));
    OK(gpci_scene_set_margin(scene, 1, 0.5));
    OK(gpci_scene_set_tag(scene, 1, UINT64_MAX - 1));
    FAILS(gpci_scene_set_parent(scene, 0, 1), GPCI_ERROR_INVALID_INPUT, "loop");
    FAILS(gpci_scene_set_fixed(scene, 1, true), GPCI_ERROR_INVALID_INPUT, "not fixed");
    FAILS(gpci_scene_set_margin(scene, 1, -1), GPCI_ERROR_INVALID_INPUT, "negative");
    place(scene, 0, 10, 0, PI / 2);
    place(scene, 1, 0, 0, 0.5);
    OK(gpci_scene_get_world_pose(scene, 1, &world));
    CHECK(is_at(point(world.x, world.y), 10, 3));
    CLOSE(world.angle, PI / 2 + 0.75);

    OK(gpci_scene_get_body(scene, 1, &body));
    CHECK(body.parent == 0 && body.group == GPCI_NO_GROUP && body.tag == UINT64_MAX - 1);
    CHECK(body.margin == 0.5 && body.mount.x == 3 && body.mount.angle == 0.25);
    CHECK(body.category == 1 && body.mask == UINT64_MAX && body.is_enabled && !body.is_fixed);
    OK(gpci_scene_set_parent(scene, 1, GPCI_NO_BODY));
    OK(gpci_scene_get_world_pose(scene, 1, &world));
    CHECK(is_at(point(world.x, world.y), 3, 0));
    gpci_scene_free(scene);
}

static void new_vertices_leave_other_users_of_the_shape_alone(void) {
    const gpci_point corner[] = {{0, 0}, {0.5, 0}, {0, 0.5}};
    gpci_scene *scene = overlapping_squares();
    gpci_point vertices[4];
    gpci_shape *square;
    size_t count;
    OK(gpci_scene_get_shape(scene, 0, &square));
    OK(gpci_scene_set_vertices(scene, 0, corner, 3));
    CHECK(!collides(scene));
    OK(gpci_shape_get_vertices(square, vertices, 4, &count));
    CHECK(count == 4 && is_at(vertices[2], 2, 2));
    OK(gpci_scene_set_shape(scene, 0, square));
    gpci_shape_free(square);
    CHECK(collides(scene));
    gpci_scene_free(scene);
}

int main(void) {
    poses_are_read_back_and_a_bad_one_changes_none();
    settings_are_kept_and_a_clone_goes_its_own_way();
    each_rule_excuses_a_pair();
    a_child_follows_its_parent_through_its_mount();
    new_vertices_leave_other_users_of_the_shape_alone();
    return 0;
}
