/* Robots: setting them up, joints and tips, kinematics, batches and routes. */
#include "robots.h"

static void described_and_read_back(void) {
    gpci_scene *scene = empty_scene(0);
    gpci_shape *beta = segment(0, 0, 15, 0);
    gpci_robot rows[2] = {{"left", NULL, {0, 0, 0}, {15, 0}, 2}, {"right", "m", {50, 0, 0}, {0, 1}, 1}};
    gpci_joint joints[3];
    const gpci_robot *seen;
    const gpci_joint *seen_joints;
    gpci_robots *robots, *again;
    gpci_point tips[2];
    uint32_t number, joint;
    size_t count, joint_count;
    add(scene, pin(), 100, 100);
    describe_arm(joints, beta);
    joints[2] = joints[1];
    joints[2].kind = GPCI_JOINT_SLIDE;

    FAILS(gpci_scene_add_robots(scene, rows, 2, joints, 2, &robots), GPCI_ERROR_INVALID_INPUT, "3 joints in all");
    joints[2].park = 7;
    FAILS(gpci_scene_add_robots(scene, rows, 2, joints, 3, &robots), GPCI_ERROR_INVALID_INPUT, "robot right, joint beta");
    joints[2].park = 3;
    joints[2].mask = 0;
    FAILS(gpci_scene_add_robots(scene, rows, 2, joints, 3, &robots), GPCI_ERROR_INVALID_INPUT, "gpci_joint_default");
    joints[2].mask = 5;
    OK(gpci_scene_get_body_count(scene, &number));
    CHECK(number == 1 && !robots);

    OK(gpci_scene_add_robots(scene, rows, 2, joints, 3, &robots));
    gpci_shape_free(beta);
    OK(gpci_robots_view(robots, &seen, &count));
    OK(gpci_robots_view_joints(robots, &seen_joints, &joint_count));
    CHECK(count == 2 && !strcmp(seen[1].name, "right") && !*seen[0].model && seen[1].joint_count == 1);
    CHECK(joint_count == 3 && seen_joints[2].mask == 5 && seen_joints[2].kind == GPCI_JOINT_SLIDE);
    CHECK(!seen_joints[0].shape && seen_joints[1].shape && seen_joints[1].shape == seen_joints[2].shape);
    OK(gpci_robots_find(robots, "right", &number));
    CHECK(number == 1);
    OK(gpci_robots_find(robots, "nobody", &number));
    CHECK(number == GPCI_NO_ROBOT);
    OK(gpci_robots_get_owner(robots, 2, &number, &joint));
    CHECK(number == 0 && joint == 1);
    OK(gpci_robots_get_owner(robots, 0, &number, &joint));
    CHECK(number == GPCI_NO_ROBOT);

    /* The views make the same robots again. */
    OK(gpci_robots_get_first_body(robots, &number));
    OK(gpci_robots_new(seen, count, seen_joints, joint_count, number, &again));
    gpci_robots_free(robots);
    OK(gpci_scene_get_tips(scene, again, tips, 2, &count));
    CHECK(number == 1 && count == 2 && is_at(tips[0], 0, -7.6) && is_at(tips[1], 60.4, 1));
    gpci_scene_free(scene);
    scene = empty_scene(0);
    FAILS(gpci_scene_get_tips(scene, again, tips, 2, &count), GPCI_ERROR_INVALID_INPUT, "another scene");
    gpci_robots_free(again);
    gpci_scene_free(scene);
}

static void joints_and_batches(gpci_scene *scene, const gpci_robots *robots) {
    const double crossed[] = {0, 0, PI / 2, PI}, too_far[] = {0, 0, 0, 7}, away[] = {PI, 0};
    double values[8];
    gpci_pose poses[8];
    gpci_batch_options options = {sizeof options, 0, 4, 2, NULL, NULL};
    bool answers[2];
    size_t count;
    CHECK(!collides(scene));
    OK(gpci_scene_set_joints(scene, robots, crossed, 4));
    FAILS(gpci_scene_set_joints(scene, robots, too_far, 4), GPCI_ERROR_INVALID_INPUT, "robot 1, joint beta");
    CHECK(collides(scene));
    FAILS(gpci_scene_get_joints(scene, robots, values, 3, &count), GPCI_ERROR_CAPACITY, "4 results");
    OK(gpci_scene_get_joints(scene, robots, values, 4, &count));
    CHECK(count == 4 && !memcmp(values, crossed, sizeof crossed));
    OK(gpci_scene_set_robot_joints(scene, robots, 0, away, 2));
    CHECK(!collides(scene));

    OK(gpci_robots_get_parked(robots, values + 4, 4, &count));
    OK(gpci_scene_get_joint_poses(scene, robots, values, 8, poses, 8, &count));
    OK(gpci_scene_collides_batch(scene, poses, 2, &options, answers));
    CHECK(count == 8 && answers[0] && !answers[1]);
    OK(gpci_scene_set_joints(scene, robots, values + 4, 4));
    values[5] = -1;
    FAILS(gpci_scene_get_joint_poses(scene, robots, values, 8, poses, 8, &count), GPCI_ERROR_INVALID_INPUT, "configuration 1");
}

static void kinematics(const gpci_robots *robots) {
    const gpci_point targets[] = {{500, 0}, {11.2, 9}, {-20, 1}};
    const gpci_solution *found;
    gpci_solutions *list;
    size_t count;
    OK(gpci_solutions_new(&list));
    OK(gpci_robots_reach(robots, targets, 3, list));
    OK(gpci_solutions_view(list, &found, &count));
    CHECK(count == 6 && found[0].target == 1 && found[2].robot == 1 && found[5].target == 2);
    for (size_t i = 0; i < count; i++)
        CHECK(puts_tip_at(targets[found[i].target], found[i].robot, found[i].first, found[i].second));
    OK(gpci_robots_solve(robots, 1, targets[1], list));
    OK(gpci_solutions_view(list, &found, &count));
    CHECK(count == 2 && found[1].robot == 1 && found[0].first != found[1].first);
    FAILS(gpci_robots_solve(robots, 2, targets[1], list), GPCI_ERROR_INVALID_INPUT, "no robot 2");
    FAILS(gpci_solutions_view(list, &found, &count), GPCI_ERROR_NO_RESULT, "no result");
    gpci_solutions_free(list);
}

static void routes(gpci_scene *scene, const gpci_robots *robots) {
    const double reaching[] = {0, PI / 2, PI, 8, 0, 0}, hasty[] = {0, PI / 2, PI, 1, 0, 0};
    const double both[] = {0, PI / 2, PI, 8, PI, 0, 0, PI / 2, PI};
    const uint32_t lengths[] = {2, 1};
    gpci_movement *movement;
    gpci_track tracks[4];
    gpci_contact contact;
    size_t count;
    bool hits;
    OK(gpci_movement_new(&movement));
    OK(gpci_scene_trial_move(scene, robots, 0, reaching + 4, 2, movement, &hits, &contact));
    CHECK(hits && contact.b == 3 && contact.time < PI / 0.5);
    OK(gpci_scene_trial_move(scene, robots, 0, both + 4, 2, movement, &hits, &contact));
    CHECK(!hits);
    OK(gpci_movement_set_route(movement, robots, 0, reaching, 6));
    FAILS(gpci_movement_set_route(movement, robots, 0, hasty, 6), GPCI_ERROR_INVALID_INPUT, "speed");
    OK(gpci_scene_first_contact(scene, movement, &hits, &contact));
    CHECK(hits && contact.a == 1 && contact.b == 3 && contact.time > 2 && contact.time < 8);

    FAILS(gpci_movement_set_routes(movement, robots, lengths, 2, both, 8), GPCI_ERROR_INVALID_INPUT, "9 numbers");
    OK(gpci_movement_set_routes(movement, robots, lengths, 2, both, 9));
    OK(gpci_scene_first_contact(scene, movement, &hits, &contact));
    OK(gpci_movement_get_tracks(movement, tracks, 4, &count));
    CHECK(!hits && count == 4 && tracks[2].angle == 0.01 && tracks[2].count == 1);
    gpci_movement_free(movement);
}

int main(void) {
    gpci_scene *scene = empty_scene(0);
    gpci_robots *robots = add_row(scene, 2, 0.01);
    described_and_read_back();
    joints_and_batches(scene, robots);
    kinematics(robots);
    routes(scene, robots);
    gpci_robots_free(robots);
    gpci_scene_free(scene);
    return 0;
}
