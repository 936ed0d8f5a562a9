/* Batches of configurations and of movements, on one thread and on several. */
#include "fixtures.h"

enum { STEPS = 40 };

static gpci_scene *scene;
static gpci_pose poses[STEPS];

/* The left side of the small square in each configuration. It meets the post up to step 7. */
static double left(size_t step) { return 0.125 + 0.25 * (double)step + 1; }
static bool meets(size_t step) { return step <= 7; }

static void answers_come_in_order(const gpci_batch_options *options) {
    bool answers[STEPS];
    gpci_gap gaps[STEPS];
    OK(gpci_scene_collides_batch(scene, poses, STEPS, options, answers));
    OK(gpci_scene_clearance_batch(scene, poses, STEPS, options, gaps));
    for (size_t step = 0; step < STEPS; step++) {
        CHECK(answers[step] == meets(step) && gaps[step].collides == meets(step));
        CLOSE(gaps[step].gap, fmax(left(step) - 3, 0));
    }
}

static void lists_say_whose_items_are_whose(const gpci_batch_options *options) {
    const gpci_intersection *records;
    const gpci_pair *pairs;
    const size_t *starts;
    gpci_intersections *record_list;
    gpci_pairs *pair_list;
    size_t count;
    OK(gpci_pairs_new(&pair_list));
    OK(gpci_scene_collisions_batch(scene, poses, STEPS, options, pair_list));
    OK(gpci_pairs_view(pair_list, &pairs, &count));
    CHECK(count == 8 && pairs[7].a == 0 && pairs[7].b == 1);
    OK(gpci_pairs_view_starts(pair_list, &starts, &count));
    CHECK(count == STEPS + 1);
    for (size_t step = 0; step <= STEPS; step++) CHECK(starts[step] == (meets(step) ? step : 8));
    gpci_pairs_free(pair_list);

    /* Up to step 3 the square is wholly inside the post, and has no records. */
    OK(gpci_intersections_new(&record_list));
    OK(gpci_scene_intersect_batch(scene, GPCI_METHOD_SWEEP, poses, STEPS, options, record_list));
    OK(gpci_intersections_view(record_list, &records, &count));
    CHECK(count == 8 && is_at(records[6].point, 3, 1) && is_at(records[7].point, 3, 2));
    OK(gpci_intersections_view_starts(record_list, &starts, &count));
    CHECK(count == STEPS + 1 && starts[4] == 0 && starts[5] == 2 && starts[STEPS] == 8);
    gpci_intersections_free(record_list);
}

static void movements_come_in_order(const gpci_batch_options *options) {
    gpci_movement *still, *inwards;
    const gpci_movement *movements[2];
    gpci_contact contacts[STEPS - 1];
    bool answers[STEPS - 1];
    OK(gpci_movement_new(&still));
    OK(gpci_scene_first_contact_batch(scene, still, poses + 1, poses, STEPS - 1, options, answers,
                                      contacts));
    for (size_t step = 0; step < STEPS - 1; step++) CHECK(answers[step] == meets(step));
    CHECK(contacts[6].time == 0 && 0.499 < contacts[7].time && contacts[7].time <= 0.5);

    OK(gpci_movement_new(&inwards));
    OK(gpci_movement_set_between(inwards, 1, &poses[15], &poses[0], 1));
    movements[0] = inwards;
    movements[1] = still;
    OK(gpci_scene_first_contact_of_each(scene, movements, 2, options, answers, contacts));
    CHECK(answers[0] && 0.499 < contacts[0].time && contacts[0].time <= 0.5);
    CHECK(!answers[1] && contacts[1].time == INFINITY);
    gpci_movement_free(inwards);
    gpci_movement_free(still);
}

static int32_t note_progress(size_t done, size_t total, void *last) {
    CHECK(total == STEPS && done > *(size_t *)last && done <= total);
    *(size_t *)last = done;
    return 0;
}

static int32_t cancel(size_t done, size_t total, void *user) { return done <= total && !user; }

static void progress_is_told_and_may_cancel(gpci_batch_options options) {
    bool answers[STEPS];
    size_t last = 0;
    options.progress = note_progress;
    options.user = &last;
    OK(gpci_scene_collides_batch(scene, poses, STEPS, &options, answers));
    CHECK(last == STEPS);
    options.progress = cancel;
    options.user = NULL;
    FAILS(gpci_scene_collides_batch(scene, poses, STEPS, &options, answers), GPCI_ERROR_CANCELLED,
          "cancelled");
    for (size_t step = 0; step < STEPS; step++) CHECK(answers[step]);
}

int main(void) {
    gpci_batch_options options = {.size = sizeof options, .first_body = 1};
    scene = empty_scene(0);
    add(scene, rectangle(3, 3), 0, 0);
    add(scene, rectangle(1, 1), 50, 1);
    for (size_t step = 0; step < STEPS; step++) poses[step] = pose(left(step), 1, 0);
    for (options.threads = 0; options.threads <= 3; options.threads += 3) {
        gpci_pose kept;
        answers_come_in_order(&options);
        lists_say_whose_items_are_whose(&options);
        movements_come_in_order(&options);
        progress_is_told_and_may_cancel(options);
        OK(gpci_scene_get_world_pose(scene, 1, &kept));
        CHECK(kept.x == 50);
    }
    gpci_scene_free(scene);
    return 0;
}
