/* Plans and assignments, judged by the movement proof and by plain trigonometry. */
#include "robots.h"

enum { ROBOTS = 3, VALUES = 2 * ROBOTS };

/* On the straight way from one to the other, the last robot sweeps through the second. */
static const double START[VALUES] = {0.5, 0, PI / 2, PI, 2.6, 0};
static const double GOAL[VALUES] = {5.4, 0, PI / 2, PI, 3.7, 0};

static int32_t count_calls(size_t done, size_t total, void *calls) {
    CHECK(done <= total);
    ++*(int *)calls;
    return 0;
}

static int32_t cancel(size_t done, size_t total, void *user) { return done <= total && !user; }

/* Checks that the routes are clear and go from `start`, and gives their ends. */
static void follow(gpci_scene *scene, const gpci_robots *robots, const gpci_plan *plan,
                   const double *start, double ends[VALUES]) {
    const double *numbers;
    const uint32_t *lengths;
    gpci_movement *movement;
    gpci_contact contact;
    size_t count, number_count;
    double duration, latest = 0;
    bool hits;
    OK(gpci_plan_view(plan, &numbers, &number_count));
    OK(gpci_plan_view_lengths(plan, &lengths, &count));
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_routes(movement, robots, lengths, count, numbers, number_count));
    OK(gpci_scene_first_contact(scene, movement, &hits, &contact));
    CHECK(!hits && count == ROBOTS);
    for (size_t robot = 0; robot < count; robot++) {
        CHECK(!memcmp(numbers + 1, start + 2 * robot, 2 * sizeof *start));
        numbers += 3 * lengths[robot];
        latest = fmax(latest, numbers[-3]);
        memcpy(ends + 2 * robot, numbers - 2, 2 * sizeof *ends);
    }
    OK(gpci_plan_get_duration(plan, &duration));
    CHECK(duration == latest);
    gpci_movement_free(movement);
}

static void plans(gpci_scene *scene, const gpci_robots *robots) {
    const double crossed[VALUES] = {0, 0, PI / 2, PI, PI / 2, PI};
    gpci_plan_options options;
    const gpci_stuck *stuck;
    gpci_plan *plan;
    double ends[VALUES];
    size_t count;
    int calls = 0;
    OK(gpci_plan_new(&plan));
    OK(gpci_scene_plan(scene, robots, START, GOAL, VALUES, NULL, plan));
    follow(scene, robots, plan, START, ends);
    OK(gpci_plan_view_stuck(plan, &stuck, &count));
    CHECK(count == 0 && !memcmp(ends, GOAL, sizeof ends));

    memset(&options, 0, sizeof options);
    FAILS(gpci_scene_plan(scene, robots, START, GOAL, VALUES, &options, plan), GPCI_ERROR_INVALID_INPUT, "size");
    options.size = sizeof options;
    options.max_duration = 6;
    options.threads = 2;
    options.progress = count_calls;
    options.user = &calls;
    memset(&options.holds_still, 0xFF, 1);
    OK(gpci_scene_plan(scene, robots, START, GOAL, VALUES, &options, plan));
    follow(scene, robots, plan, START, ends);
    OK(gpci_plan_view_stuck(plan, &stuck, &count));
    CHECK(count >= 1 && stuck->robot == 0 && stuck->reason == GPCI_STUCK_TOO_SLOW);
    CHECK(strstr(stuck->explanation, "too slow") && calls > 0);

    FAILS(gpci_scene_plan(scene, robots, START, crossed, VALUES, NULL, plan), GPCI_ERROR_INVALID_INPUT, "1 beta");
    options.progress = cancel;
    options.user = NULL;
    FAILS(gpci_scene_plan(scene, robots, START, GOAL, VALUES, &options, plan), GPCI_ERROR_CANCELLED, "cancelled");
    FAILS(gpci_plan_view_stuck(plan, &stuck, &count), GPCI_ERROR_NO_RESULT, "no result");
    gpci_plan_free(plan);
}

static void assignments(gpci_scene *scene, const gpci_robots *robots) {
    gpci_target targets[] = {
        {{-15, 1}, 5, "bright", NULL, NULL, 0, false}, {{-15, 3}, 1, "faint", NULL, "sky", 0, false},
        {{500, 0}, 9, NULL, NULL, NULL, 0, false},     {{33, 15}, 2, "red", "infrared", NULL, 0, false},
    };
    const gpci_fibre fibres[] = {{"infrared", 2}, {"unused", GPCI_NO_ROBOT}};
    gpci_demand demand = {"sky", 1};
    gpci_assign_options options;
    gpci_assignment *assignment;
    const gpci_left_out *left;
    const gpci_plan *plan;
    const uint32_t *taken;
    const double *values;
    double weight, bound, ends[VALUES];
    size_t count;
    memset(&options, 0, sizeof options);
    options.size = sizeof options;
    options.fibres = fibres;
    options.fibre_count = 2;
    OK(gpci_assignment_new(&assignment));
    OK(gpci_scene_assign(scene, robots, targets, 4, &options, assignment));
    OK(gpci_assignment_get_weight(assignment, &weight, &bound));
    OK(gpci_assignment_view(assignment, &taken, &count));
    CHECK(weight == 7 && bound >= 7 && count == ROBOTS);
    CHECK(taken[0] == 0 && taken[1] == GPCI_NO_TARGET && taken[2] == 3);
    OK(gpci_assignment_view_left_out(assignment, &left, &count));
    CHECK(count == 2 && left[0].reason == GPCI_LEFT_GIVEN_UP && strstr(left[0].explanation, "bright"));
    CHECK(left[0].rival_count == 1 && *left[0].rivals == 0 && left[0].body_count == 0);
    CHECK(left[1].target == 2 && left[1].reason == GPCI_LEFT_OUT_OF_REACH);
    OK(gpci_assignment_view_plan(assignment, &plan));
    FAILS(gpci_plan_view(plan, &values, &count), GPCI_ERROR_NO_RESULT, "no result");

    options.demands = &demand;
    options.demand_count = 1;
    options.start = START;
    FAILS(gpci_scene_assign(scene, robots, targets, 4, &options, assignment), GPCI_ERROR_INVALID_INPUT, "start");
    options.start_count = VALUES;
    OK(gpci_scene_assign(scene, robots, targets, 4, &options, assignment));
    OK(gpci_assignment_view_joints(assignment, &values, &count));
    OK(gpci_assignment_view_plan(assignment, &plan));
    follow(scene, robots, plan, START, ends);
    CHECK(count == VALUES && !memcmp(ends, values, sizeof ends));
    CHECK(puts_tip_at(targets[1].position, 0, ends[0], ends[1]));
    CHECK(puts_tip_at(targets[3].position, 2, ends[4], ends[5]));

    demand.least = 2;
    FAILS(gpci_scene_assign(scene, robots, targets, 4, &options, assignment), GPCI_ERROR_INVALID_INPUT, "sky");
    FAILS(gpci_assignment_view(assignment, &taken, &count), GPCI_ERROR_NO_RESULT, "no result");
    memset(&targets[1].is_pinned, 0xFF, 1);
    OK(gpci_scene_assign(scene, robots, targets, 2, NULL, assignment));
    OK(gpci_assignment_view(assignment, &taken, &count));
    CHECK(taken[0] == 1);
    gpci_assignment_free(assignment);
}

int main(void) {
    gpci_scene *scene = empty_scene(0);
    gpci_robots *robots = add_row(scene, ROBOTS, 0.001);
    plans(scene, robots);
    assignments(scene, robots);
    gpci_robots_free(robots);
    gpci_scene_free(scene);
    return 0;
}
