/* Collisions, gaps, depths, trial poses, and points and segments against bodies. */
#include "fixtures.h"

/* A square of side 4, a disc of radius 1 that is 2 to its right, and a square 5 above it. */
static gpci_scene *three_apart(void) {
    gpci_scene *scene = empty_scene(0);
    add(scene, rectangle(4, 4), 0, 0);
    OK(gpci_scene_set_margin(scene, add(scene, pin(), 7, 2), 1));
    add(scene, rectangle(1, 1), 1, 9);
    return scene;
}

static void a_body_inside_another_collides(void) {
    gpci_scene *scene = three_apart();
    const gpci_pair *pairs;
    gpci_pairs *list;
    size_t count;
    OK(gpci_pairs_new(&list));
    OK(gpci_pairs_reserve(list, 3));
    OK(gpci_scene_collisions(scene, list));
    OK(gpci_pairs_view(list, &pairs, &count));
    CHECK(count == 0 && !collides(scene));
    place(scene, 1, 5, 2, 0);
    place(scene, 2, 1, 1, 0);
    OK(gpci_scene_collisions(scene, list));
    OK(gpci_pairs_view(list, &pairs, &count));
    CHECK(count == 2 && pairs[0].a == 0 && pairs[0].b == 1 && pairs[1].a == 0 && pairs[1].b == 2);
    gpci_pairs_free(list);
    gpci_scene_free(scene);
}

static void gaps_are_distances_less_margins(void) {
    gpci_scene *scene = three_apart();
    const gpci_gap *gaps;
    gpci_gaps *list;
    gpci_gap gap;
    size_t count;
    OK(gpci_scene_clearance(scene, &gap));
    CHECK(gap.a == 0 && gap.b == 1 && !gap.collides);
    CHECK(is_at(gap.point_a, 4, 2) && is_at(gap.point_b, 6, 2));
    CLOSE(gap.gap, 2);
    OK(gpci_scene_gap(scene, 2, 1, &gap));
    CHECK(gap.a == 1 && gap.b == 2 && is_at(gap.point_b, 2, 9));
    CLOSE(gap.gap, hypot(5, 7) - 1);

    OK(gpci_gaps_new(&list));
    OK(gpci_gaps_reserve(list, 3));
    OK(gpci_scene_gaps_within(scene, 6, list));
    OK(gpci_gaps_view(list, &gaps, &count));
    CHECK(count == 2 && gaps[0].b == 1 && gaps[1].b == 2);
    CLOSE(gaps[1].gap, 5);
    gpci_gaps_free(list);

    FAILS(gpci_scene_gap(scene, 1, 1, &gap), GPCI_ERROR_INVALID_INPUT, "twice");
    CHECK(gap.collides && gap.gap == -INFINITY);
    OK(gpci_scene_set_enabled(scene, 0, false));
    OK(gpci_scene_set_enabled(scene, 1, false));
    OK(gpci_scene_clearance(scene, &gap));
    CHECK(gap.gap == INFINITY && gap.a == GPCI_NO_BODY && !gap.collides);
    gpci_scene_free(scene);
}

static void the_depth_frees_an_overlap(void) {
    gpci_scene *scene = three_apart();
    gpci_penetration way_out;
    bool answer;
    OK(gpci_scene_penetration(scene, 0, 2, &answer, &way_out));
    CHECK(!answer && way_out.depth == 0);
    place(scene, 2, 1, 3.75, 0);
    OK(gpci_scene_penetration(scene, 0, 2, &answer, &way_out));
    CHECK(answer && way_out.is_least && is_at(way_out.direction, 0, 1));
    CLOSE(way_out.depth, 0.25);
    place(scene, 2, 1, 3.75 + way_out.depth, 0);
    CHECK(!collides(scene));
    gpci_scene_free(scene);
}

static void a_trial_pose_carries_children_and_moves_nothing(void) {
    gpci_scene *scene = three_apart();
    bool answer;
    OK(gpci_scene_would_collide(scene, 0, pose(0, 5, 0), &answer));
    CHECK(answer && !collides(scene));
    OK(gpci_scene_would_collide(scene, 0, pose(6, -7, 0), &answer));
    CHECK(!answer);
    OK(gpci_scene_set_parent(scene, 2, 0));
    OK(gpci_scene_would_collide(scene, 0, pose(6, -7, 0), &answer));
    CHECK(answer && !collides(scene));
    gpci_scene_free(scene);
}

static void points_and_segments_find_bodies(void) {
    gpci_scene *scene = three_apart();
    gpci_segment_hit hit;
    uint32_t bodies[3];
    size_t count;
    bool hits;
    OK(gpci_scene_set_filter(scene, 1, 2, UINT64_MAX));
    OK(gpci_scene_first_hit(scene, point(10, 2), point(0, 2), UINT64_MAX, &hits, &hit));
    CHECK(hits && hit.body == 1 && is_at(hit.point, 8, 2));
    CLOSE(hit.parameter, 0.2);
    OK(gpci_scene_first_hit(scene, point(10, 2), point(0, 2), 1, &hits, &hit));
    CHECK(hits && hit.body == 0 && is_at(hit.point, 4, 2));
    OK(gpci_scene_first_hit(scene, point(10, 6), point(0, 6), UINT64_MAX, &hits, &hit));
    CHECK(!hits && hit.body == GPCI_NO_BODY);

    place(scene, 1, 4.5, 2, 0);
    OK(gpci_scene_bodies_at(scene, point(3.75, 2), UINT64_MAX, bodies, 3, &count));
    CHECK(count == 2 && bodies[0] == 0 && bodies[1] == 1);
    OK(gpci_scene_bodies_at(scene, point(3.75, 2), 2, bodies, 3, &count));
    CHECK(count == 1 && bodies[0] == 1);
    OK(gpci_scene_bodies_at(scene, point(6, 2), UINT64_MAX, NULL, 0, &count));
    CHECK(count == 0);
    gpci_scene_free(scene);
}

static void clipping_gives_each_stretch_and_touch(void) {
    const gpci_point cup[] = {{0, 0}, {6, 0}, {6, 4}, {4, 4}, {4, 1}, {2, 1}, {2, 4}, {0, 4}};
    gpci_interval parts[2];
    gpci_shape *shape;
    size_t count;
    OK(gpci_shape_new_polygon(cup, COUNT(cup), &shape));
    OK(gpci_shape_clip_segment(shape, point(-1, 2), point(7, 2), parts, 2, &count));
    CHECK(count == 2 && is_at(point(parts[0].start, parts[0].end), 0.125, 0.375));
    CHECK(is_at(point(parts[1].start, parts[1].end), 0.625, 0.875));
    CHECK(gpci_shape_clip_segment(shape, point(-1, 2), point(7, 2), parts, 1, &count) ==
          GPCI_ERROR_CAPACITY);
    CHECK(count == 2);
    OK(gpci_shape_clip_segment(shape, point(-1, 1), point(1, -1), parts, 2, &count));
    CHECK(count == 1 && parts[0].start == 0.5 && parts[0].end == 0.5);
    OK(gpci_shape_clip_segment(shape, point(-1, -1), point(7, -1), parts, 2, &count));
    CHECK(count == 0);
    gpci_shape_free(shape);
}

int main(void) {
    a_body_inside_another_collides();
    gaps_are_distances_less_margins();
    the_depth_frees_an_overlap();
    a_trial_pose_carries_children_and_moves_nothing();
    points_and_segments_find_bodies();
    clipping_gives_each_stretch_and_touch();
    return 0;
}
