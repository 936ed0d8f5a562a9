/* The segment test, typed intersections, meeting points and shape reports. */
#include "fixtures.h"

static gpci_intersections *list;
static const gpci_intersection *records;

static size_t intersect(gpci_scene *scene, gpci_method method) {
    size_t count;
    OK(gpci_scene_intersect(scene, method, list));
    OK(gpci_intersections_view(list, &records, &count));
    return count;
}

static void the_segment_test_is_exact(void) {
    const gpci_point from = {0, 0}, to = {4, 4}, side = {0, 4};
    gpci_segment_contact contact;
    OK(gpci_segments_test(from, to, side, point(4, 0), &contact));
    CHECK(contact == GPCI_SEGMENTS_PROPER);
    OK(gpci_segments_test(from, to, side, point(2, 2), &contact));
    CHECK(contact == GPCI_SEGMENTS_END_POINT);
    OK(gpci_segments_test(from, to, side, point(2, nextafter(2, 3)), &contact));
    CHECK(contact == GPCI_SEGMENTS_NONE);
}

/* Edge a runs from (0, 0) to (4, 0). */
static void each_type_has_its_name_and_place(gpci_method method) {
    const struct {
        double b[4], first_x, last_x;
        gpci_intersection_type type;
        const char *name;
    } cases[] = {
        {{1, -1, 1, 1}, 1, 1, GPCI_X_INTERSECTION, "x_intersection"},
        {{2, 0, 2, 1}, 2, 2, GPCI_T_INTERSECTION_WITH_A, "t_intersection_with_a"},
        {{0, -1, 0, 1}, 0, 0, GPCI_T_INTERSECTION_WITH_B, "t_intersection_with_b"},
        {{0, 0, 0, 1}, 0, 0, GPCI_V_INTERSECTION, "v_intersection"},
        {{3, 0, -1, 0}, 0, 3, GPCI_X_OVERLAP, "x_overlap"},
        {{1, 0, 6, 0}, 1, 4, GPCI_T_OVERLAP_WITH_A, "t_overlap_with_a"},
        {{-1, 0, 2, 0}, 0, 2, GPCI_T_OVERLAP_WITH_B, "t_overlap_with_b"},
        {{0, 0, 2, 0}, 0, 2, GPCI_V_OVERLAP, "v_overlap"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        gpci_scene *scene = empty_scene(0);
        add(scene, segment(0, 0, 4, 0), 0, 0);
        add(scene, segment(cases[i].b[0], cases[i].b[1], cases[i].b[2], cases[i].b[3]), 0, 0);
        CHECK(intersect(scene, method) == 1 && records->type == cases[i].type);
        CHECK(is_at(records->point, cases[i].first_x, 0) && is_at(records->end, cases[i].last_x, 0));
        CHECK(!strcmp(gpci_intersection_type_name(records->type), cases[i].name));
        gpci_scene_free(scene);
    }
    CHECK(!strcmp(gpci_intersection_type_name(-1), "unknown"));
}

static void records_name_their_edges_in_order(gpci_method method) {
    gpci_scene *scene = empty_scene(0);
    const size_t *starts;
    gpci_counts counts;
    size_t count;
    add(scene, rectangle(2, 2), 0, 0);
    add(scene, rectangle(2, 2), 1, 1);
    CHECK(intersect(scene, method) == 2);
    CHECK(records[0].a.body == 0 && records[0].b.body == 1 && records[0].a.ring == 0);
    CHECK(records[0].a.edge == 1 && records[0].b.edge == 0 && is_at(records[0].point, 2, 1));
    CHECK(records[1].a.edge == 2 && records[1].b.edge == 3 && is_at(records[1].point, 1, 2));
    OK(gpci_intersections_view_starts(list, &starts, &count));
    CHECK(count == 2 && starts[0] == 0 && starts[1] == 2);
    OK(gpci_intersections_get_counts(list, &counts));
    CHECK(counts.edges == 8 && (counts.chains > 0) == (method == GPCI_METHOD_SWEEP));
    CHECK(method == GPCI_METHOD_NAIVE ? counts.edge_tests == 16 : counts.edge_tests >= 2);

    OK(gpci_scene_set_max_records(scene, 1));
    FAILS(gpci_scene_intersect(scene, method, list), GPCI_ERROR_LIMIT, "1 records");
    FAILS(gpci_intersections_view(list, &records, &count), GPCI_ERROR_NO_RESULT, "failed");
    gpci_scene_free(scene);
}

static void a_tolerance_makes_a_near_corner_one_touch(gpci_method method) {
    const gpci_point wedge[] = {{1, -1e-5}, {2, 3}, {0, 3}};
    gpci_scene *scene = empty_scene(0);
    gpci_shape *shape;
    OK(gpci_shape_new_polygon(wedge, 3, &shape));
    add(scene, segment(0, 0, 4, 0), 0, 0);
    add(scene, shape, 0, 0);
    CHECK(intersect(scene, method) == 2);
    OK(gpci_scene_set_tolerance(scene, 1e-4));
    CHECK(intersect(scene, method) == 1 && records->type == GPCI_T_INTERSECTION_WITH_A);
    place(scene, 1, 0, 2e-5, 0);
    CHECK(intersect(scene, method) == 1 && records->type == GPCI_T_INTERSECTION_WITH_A);
    place(scene, 1, 0, 2e-4, 0);
    CHECK(intersect(scene, method) == 0);
    gpci_scene_free(scene);
}

static void three_lines_through_a_point_meet_once(gpci_method method) {
    const uint32_t expected[] = {0, 1, 2, 0, 3}, *bodies;
    gpci_scene *scene = empty_scene(0);
    gpci_meeting_points *meetings;
    const gpci_point *points;
    const size_t *starts;
    size_t count;
    add(scene, segment(-1, 0, 9, 0), 0, 0);
    add(scene, segment(0, -1, 0, 1), 0, 0);
    add(scene, segment(-1, -1, 1, 1), 0, 0);
    add(scene, segment(0, -1, 0, 1), 5, 0);
    OK(gpci_meeting_points_new(&meetings));
    OK(gpci_meeting_points_reserve(meetings, 4));
    OK(gpci_scene_meeting_points(scene, method, meetings));
    OK(gpci_meeting_points_view(meetings, &points, &count));
    CHECK(count == 2 && is_at(points[0], 0, 0) && is_at(points[1], 5, 0));
    OK(gpci_meeting_points_view_starts(meetings, &starts, &count));
    CHECK(count == 3 && starts[0] == 0 && starts[1] == 3 && starts[2] == 5);
    OK(gpci_meeting_points_view_bodies(meetings, &bodies, &count));
    CHECK(count == 5 && !memcmp(bodies, expected, sizeof expected));
    gpci_meeting_points_free(meetings);
    gpci_scene_free(scene);
}

static void a_report_finds_where_a_shape_crosses_itself(void) {
    const gpci_point bow_tie[] = {{0, 0}, {2, 2}, {2, 0}, {0, 2}};
    gpci_scene *scene = empty_scene(0);
    gpci_shape *shape = rectangle(3, 2);
    gpci_shape_report report;
    size_t count;
    OK(gpci_shape_get_report(shape, &report, list));
    OK(gpci_intersections_view(list, &records, &count));
    CHECK(count == 0 && report.area == 6 && report.winding == 1);
    CHECK(report.is_convex && report.is_simple);
    gpci_shape_free(shape);

    OK(gpci_shape_new_polygon(bow_tie, 4, &shape));
    OK(gpci_shape_get_report(shape, &report, list));
    OK(gpci_intersections_view(list, &records, &count));
    CHECK(count == 1 && is_at(records->point, 1, 1) && !report.is_convex && !report.is_simple);
    add(scene, shape, 0, 0);
    CHECK(intersect(scene, GPCI_METHOD_AUTO) == 0);
    OK(gpci_scene_set_self_intersections(scene, true));
    CHECK(intersect(scene, GPCI_METHOD_AUTO) == 1 && records->a.edge == 0 && records->b.edge == 2);
    gpci_scene_free(scene);
}

int main(void) {
    size_t count;
    OK(gpci_intersections_new(&list));
    OK(gpci_intersections_reserve(list, 16));
    FAILS(gpci_intersections_view(list, &records, &count), GPCI_ERROR_NO_RESULT, "new");
    the_segment_test_is_exact();
    for (gpci_method method = GPCI_METHOD_AUTO; method <= GPCI_METHOD_NAIVE; method++) {
        each_type_has_its_name_and_place(method);
        records_name_their_edges_in_order(method);
        a_tolerance_makes_a_near_corner_one_touch(method);
        three_lines_through_a_point_meet_once(method);
    }
    a_report_finds_where_a_shape_crosses_itself();
    gpci_intersections_free(list);
    return 0;
}
