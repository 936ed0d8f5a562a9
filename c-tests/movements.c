/* First contacts, least clearances and the settings of a movement. */
#include "fixtures.h"

static gpci_contact contact;

static bool touches(gpci_scene *scene, const gpci_movement *movement) {
    bool answer;
    OK(gpci_scene_first_contact(scene, movement, &answer, &contact));
    return answer;
}

/* A contact is never late, and here never more than a thousandth early. */
static bool is_just_before(double time, double truth) { return truth - 1e-3 < time && time <= truth; }

static void a_whole_turn_meets_both_pins(void) {
    const gpci_waypoint turn[] = {{0, {0, 0, 0}}, {1, {0, 0, 0}}, {5, {0, 0, 2 * PI}}};
    const gpci_waypoint backwards[] = {{1, {0, 0, 0}}, {1, {1, 0, 0}}};
    gpci_scene *scene = empty_scene(0);
    const gpci_contact *contacts;
    gpci_movement *movement;
    gpci_contacts *list;
    size_t count;
    bool answer;
    add(scene, segment(0, 0, 9, 0), 0, 0);
    add(scene, pin(), -5, 0);
    add(scene, pin(), 0, 5);
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_path(movement, 0, turn, COUNT(turn)));
    FAILS(gpci_movement_set_path(movement, 0, backwards, 2), GPCI_ERROR_INVALID_INPUT, "increase");
    CHECK(touches(scene, movement) && contact.a == 0 && contact.b == 2);
    CHECK(is_just_before(contact.time, 2) && contact.gap <= 1e-4 && contact.normal.x < -0.999);
    CHECK(hypot(contact.point.x, contact.point.y - 5) < 1e-4);

    OK(gpci_contacts_new(&list));
    OK(gpci_contacts_reserve(list, 2));
    OK(gpci_scene_contacts(scene, movement, list));
    OK(gpci_contacts_view(list, &contacts, &count));
    CHECK(count == 2 && contacts[0].b == 2 && contacts[1].b == 1);
    CHECK(is_just_before(contacts[1].time, 3));
    gpci_contacts_free(list);

    OK(gpci_movement_set_budget(movement, 1));
    FAILS(gpci_scene_first_contact(scene, movement, &answer, &contact), GPCI_ERROR_BUDGET_SPENT,
          "budget");
    CHECK(answer && contact.time == -INFINITY);
    OK(gpci_movement_set_budget(movement, UINT64_MAX));
    OK(gpci_movement_clear_paths(movement));
    CHECK(!touches(scene, movement) && contact.time == INFINITY && contact.a == GPCI_NO_BODY);
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

/* A disc of radius 1 at the origin, and a pin. */
static gpci_scene *disc_and_pin(void) {
    gpci_scene *scene = empty_scene(0);
    OK(gpci_scene_set_margin(scene, add(scene, pin(), 0, 0), 1));
    add(scene, pin(), 9, 9);
    return scene;
}

static void a_near_miss_is_clear_until_it_may_stray(void) {
    const gpci_pose from = {-2, 1.5, 0}, to = {6, 1.5, 0}, through = {2, -1.5, 0};
    gpci_scene *scene = disc_and_pin();
    gpci_movement *movement;
    gpci_timed_gap least;
    bool answer;
    OK(gpci_movement_new(&movement));
    OK(gpci_scene_first_contact_between(scene, movement, 1, &from, &to, 1, &answer, &contact));
    CHECK(!answer);
    OK(gpci_scene_first_contact_between(scene, movement, 1, &from, &through, 1, &answer, &contact));
    CHECK(answer && is_just_before(contact.time, 0.3));

    OK(gpci_movement_set_between(movement, 1, &from, &to, 1));
    OK(gpci_scene_least_clearance(scene, movement, &least));
    CHECK(fabs(least.gap.gap - 0.5) <= 5e-5 && fabs(least.time - 0.25) < 0.01);
    OK(gpci_movement_set_deviation(movement, 1, 0.49, 0));
    CHECK(!touches(scene, movement));
    OK(gpci_movement_set_deviation(movement, 1, 0.51, 0));
    CHECK(touches(scene, movement));

    OK(gpci_movement_set_deviation(movement, 1, 0.5 - 1e-6, 0));
    OK(gpci_movement_set_resolution(movement, 1e-7));
    CHECK(!touches(scene, movement));
    FAILS(gpci_movement_set_resolution(movement, 0), GPCI_ERROR_INVALID_INPUT, "positive");
    OK(gpci_movement_set_resolution(movement, 1e-18));
    FAILS(gpci_scene_first_contact(scene, movement, &answer, &contact), GPCI_ERROR_LIMIT, "finer");
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

static void bodies_in_contact_may_part_but_not_press_on(void) {
    const gpci_pose start = {0.9, 0, 0}, away = {3, 0, 0}, through = {-3, 0, 0};
    gpci_scene *scene = disc_and_pin();
    gpci_movement *movement;
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_between(movement, 1, &start, &away, 1));
    CHECK(touches(scene, movement) && contact.time == 0);
    OK(gpci_movement_set_may_part(movement, true));
    CHECK(!touches(scene, movement));
    OK(gpci_movement_set_between(movement, 1, &start, &through, 1));
    CHECK(touches(scene, movement) && contact.time == 0);
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

static void a_trial_meets_what_the_others_will_do(void) {
    const gpci_pose from = {9, 9, 0}, to = {9, 0, 0};
    gpci_scene *scene = disc_and_pin();
    gpci_movement *trial, *others;
    const gpci_waypoint later[] = {{2, {0, 0, 0}}, {4, {16, 0, 0}}};
    bool answer;
    OK(gpci_movement_new(&trial));
    OK(gpci_movement_new(&others));
    OK(gpci_movement_set_between(trial, 1, &from, &to, 1));
    OK(gpci_scene_try_move(scene, trial, others, &answer, &contact));
    CHECK(!answer);
    OK(gpci_movement_set_path(others, 0, later, COUNT(later)));
    OK(gpci_scene_try_move(scene, trial, others, &answer, &contact));
    CHECK(answer && is_just_before(contact.time, 3));
    OK(gpci_movement_clear(others));
    OK(gpci_scene_try_move(scene, trial, others, &answer, &contact));
    CHECK(!answer);
    gpci_movement_free(trial);
    gpci_movement_free(others);
    gpci_scene_free(scene);
}

/* Cancels once the reports that `user` counts down have been made. */
static int32_t count_down(size_t done, size_t total, void *user) {
    CHECK(done <= total);
    return --*(int *)user == 0;
}

static void a_long_movement_reports_and_can_be_cancelled(void) {
    static gpci_waypoint way[500];
    gpci_scene *scene = disc_and_pin();
    gpci_batch_options options = {0};
    const gpci_contact *contacts;
    gpci_movement *movement;
    gpci_timed_gap least;
    gpci_contacts *list;
    gpci_contact shared;
    int reports = 1000000;
    size_t count;
    bool answer;
    for (size_t step = 0; step < COUNT(way); step++) {
        way[step].time = (double)step;
        way[step].pose.x = 450.5 - (double)step;
    }
    OK(gpci_movement_new(&movement));
    OK(gpci_contacts_new(&list));
    OK(gpci_movement_set_path(movement, 1, way, COUNT(way)));
    options.size = sizeof options;
    options.threads = 2;
    options.progress = count_down;
    options.user = &reports;
    OK(gpci_scene_first_contact_with(scene, movement, &options, &answer, &shared));
    CHECK(answer && touches(scene, movement) && shared.time == contact.time && reports < 1000000);
    OK(gpci_scene_contacts_with(scene, movement, &options, list));
    OK(gpci_contacts_view(list, &contacts, &count));
    CHECK(count == 1 && is_just_before(contacts[0].time, 449.5));

    reports = 3;
    FAILS(gpci_scene_least_clearance_with(scene, movement, &options, &least), GPCI_ERROR_CANCELLED,
          "cancelled");
    CHECK(least.gap.collides && reports == 0);
    gpci_contacts_free(list);
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

int main(void) {
    a_trial_meets_what_the_others_will_do();
    a_long_movement_reports_and_can_be_cancelled();
    a_whole_turn_meets_both_pins();
    a_near_miss_is_clear_until_it_may_stray();
    bodies_in_contact_may_part_but_not_press_on();
    return 0;
}
