/* Pictures. */
#include "robots.h"

static int shows(const gpci_drawing *drawing, const char *words) {
    const char *svg;
    size_t length;
    OK(gpci_drawing_view(drawing, &svg, &length));
    CHECK(strlen(svg) == length && strncmp(svg, "<svg ", 5) == 0);
    return strstr(svg, words) != NULL;
}

/* A picture takes the views of an assignment and of its plan. */
static void robots_on_targets(gpci_drawing *drawing) {
    const gpci_target targets[] = {{{-15, 1}, 5, "bright", NULL, NULL, 0, false},
                                   {{-15, 3}, 1, "faint", NULL, NULL, 0, false}};
    const gpci_stuck stuck = {NULL, NULL, 0, 1, GPCI_STUCK_TOO_SLOW};
    const char *names[] = {"faint"};
    gpci_scene *scene = empty_scene(0);
    gpci_robots *robots = add_row(scene, 2, 0);
    gpci_assignment *chosen;
    gpci_movement *routes;
    const uint32_t *taken;
    const gpci_left_out *left;
    const double *values;
    size_t taken_count, left_count, count;
    double weight, bound;
    OK(gpci_assignment_new(&chosen));
    OK(gpci_movement_new(&routes));
    OK(gpci_scene_assign(scene, robots, targets, 2, NULL, chosen));
    OK(gpci_assignment_view(chosen, &taken, &taken_count));
    OK(gpci_assignment_view_left_out(chosen, &left, &left_count));
    OK(gpci_assignment_view_joints(chosen, &values, &count));
    OK(gpci_assignment_get_weight(chosen, &weight, &bound));
    OK(gpci_scene_set_joints(scene, robots, values, count));

    OK(gpci_drawing_set_window_around(drawing, names, 1));
    OK(gpci_drawing_assignment(drawing, scene, robots, routes, targets, 2, taken, taken_count, left, left_count,
                               weight, bound));
    CHECK(shows(drawing, "faint, of weight 1: given up for bright") && shows(drawing, "centre (-15, 3); x"));
    OK(gpci_drawing_set_window(drawing, point(0, 0), point(40, 10)));
    OK(gpci_drawing_plan(drawing, scene, robots, routes, &stuck, 1));
    CHECK(shows(drawing, "1: too slow") && shows(drawing, "centre (20, 5); x"));
    OK(gpci_drawing_set_robots(drawing, robots));
    OK(gpci_drawing_check(drawing, scene));
    CHECK(shows(drawing, "between 0 beta and 1 beta"));

    gpci_movement_free(routes);
    gpci_assignment_free(chosen);
    gpci_robots_free(robots);
    gpci_scene_free(scene);
}

int main(void) {
    const gpci_point square[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}};
    const gpci_pose apart = {6, 1, 0}, across = {2, 1, 0};
    const gpci_outline *outlines[2] = {NULL, NULL};
    gpci_drawing *drawing;
    gpci_shape *shape;
    gpci_scene *scene;
    gpci_movement *movement;
    gpci_outline *disc;
    gpci_offset *options;
    const char *svg;
    size_t length;
    uint32_t body;
    OK(gpci_shape_new_polygon(square, 4, &shape));
    OK(gpci_scene_new(0, &scene));
    OK(gpci_scene_add_body(scene, shape, &body));
    OK(gpci_scene_add_body(scene, shape, &body));
    OK(gpci_scene_set_poses(scene, body, &apart, 1));
    OK(gpci_drawing_new(&drawing));
    FAILS(gpci_drawing_view(drawing, &svg, &length), GPCI_ERROR_NO_RESULT, "no result");

    OK(gpci_drawing_set_name(drawing, 0, "<b>\x01\xff"));
    FAILS(gpci_drawing_set_name(drawing, UINT32_MAX, "far"), GPCI_ERROR_LIMIT, "limit");
    OK(gpci_drawing_set_title(drawing, "R&D"));
    OK(gpci_drawing_set_unit(drawing, "mm"));
    OK(gpci_drawing_check(drawing, scene));
    CHECK(shows(drawing, "gap is 2 mm, between &lt;b&gt;\\u{1}\xef\xbf\xbd and body 1"));
    CHECK(shows(drawing, "R&amp;D") && !shows(drawing, "<b>"));

    OK(gpci_drawing_clear_names(drawing));
    OK(gpci_drawing_set_repeat(drawing, true));
    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_between(movement, body, &apart, &across, 1));
    OK(gpci_drawing_movement(drawing, scene, movement));
    CHECK(shows(drawing, "first body 0 and body 1, at time 0.") && shows(drawing, "indefinite"));
    OK(gpci_drawing_set_moment(drawing, GPCI_MOMENT_AT, 0.25));
    OK(gpci_drawing_movement(drawing, scene, movement));
    CHECK(shows(drawing, "Time 0.25 of a movement that collides") && !shows(drawing, "<animate"));

    OK(gpci_scene_set_poses(scene, body, &across, 1));
    OK(gpci_drawing_intersections(drawing, scene));
    CHECK(shows(drawing, "x_intersection (2)"));

    OK(gpci_outline_new_circle(point(0, 0), 3, &disc));
    OK(gpci_offset_new(&options));
    outlines[0] = disc;
    OK(gpci_drawing_offset(drawing, outlines, 1, 0.5, options));
    CHECK(shows(drawing, "by 0.5 mm: 0 lines and 2 arcs"));
    FAILS(gpci_drawing_offset(drawing, outlines, 2, 1, options), GPCI_ERROR_NULL_POINTER, "outlines");
    FAILS(gpci_drawing_view(drawing, &svg, &length), GPCI_ERROR_NO_RESULT, "no result");

    robots_on_targets(drawing);

    gpci_offset_free(options);
    gpci_outline_free(disc);
    gpci_movement_free(movement);
    gpci_drawing_free(drawing);
    gpci_scene_free(scene);
    gpci_shape_free(shape);
    return 0;
}
