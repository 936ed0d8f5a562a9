/* Pictures. */
#include "check.h"

static int shows(const gpci_drawing *drawing, const char *words) {
    const char *svg;
    size_t length;
    OK(gpci_drawing_view(drawing, &svg, &length));
    CHECK(strlen(svg) == length && strncmp(svg, "<svg ", 5) == 0);
    return strstr(svg, words) != NULL;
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

    gpci_offset_free(options);
    gpci_outline_free(disc);
    gpci_movement_free(movement);
    gpci_drawing_free(drawing);
    gpci_scene_free(scene);
    gpci_shape_free(shape);
    return 0;
}
