/* Shapes and scenes that several C tests use. */
#ifndef GPCI_TEST_FIXTURES_H
#define GPCI_TEST_FIXTURES_H

#include "check.h"

#define PI 3.14159265358979323846
#define ARMS 12

static inline gpci_pose pose(double x, double y, double angle) {
    gpci_pose made = {x, y, angle};
    return made;
}

static inline bool is_at(gpci_point found, double x, double y) {
    return fabs(found.x - x) < 1e-9 && fabs(found.y - y) < 1e-9;
}

/* Counter-clockwise from the origin, so edges 0 to 3 are the bottom, right, top and left. */
static inline gpci_shape *rectangle(double width, double height) {
    const gpci_point corners[] = {{0, 0}, {width, 0}, {width, height}, {0, height}};
    gpci_shape *shape;
    OK(gpci_shape_new_polygon(corners, 4, &shape));
    return shape;
}

static inline gpci_shape *segment(double x0, double y0, double x1, double y1) {
    const gpci_point ends[] = {{x0, y0}, {x1, y1}};
    gpci_shape *shape;
    OK(gpci_shape_new_polyline(ends, 2, &shape));
    return shape;
}

static inline gpci_shape *pin(void) {
    gpci_shape *shape;
    OK(gpci_shape_new_point(point(0, 0), &shape));
    return shape;
}

static inline gpci_scene *empty_scene(double tolerance) {
    gpci_scene *scene;
    OK(gpci_scene_new(tolerance, &scene));
    return scene;
}

static inline void place(gpci_scene *scene, uint32_t body, double x, double y, double angle) {
    const gpci_pose placed = pose(x, y, angle);
    OK(gpci_scene_set_poses(scene, body, &placed, 1));
}

/* Adds a body at (x, y), and frees the handle of its shape. */
static inline uint32_t add(gpci_scene *scene, gpci_shape *shape, double x, double y) {
    uint32_t body;
    OK(gpci_scene_add_body(scene, shape, &body));
    gpci_shape_free(shape);
    place(scene, body, x, y, 0);
    return body;
}

static inline bool collides(gpci_scene *scene) {
    bool answer;
    OK(gpci_scene_collides(scene, &answer));
    return answer;
}

/* Steele, Lea and Flood's SplitMix64, scaled to a range. */
static inline double between(uint64_t *state, double low, double high) {
    uint64_t bits = *state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return low + (high - low) * ldexp((double)((bits ^ (bits >> 31)) >> 11), -53);
}

/* Twelve arms that share one shape. The paper gives no dimensions, so these are made up. */
static inline gpci_scene *miradas(double tolerance) {
    const gpci_point arm[] = {{4, -3.5}, {4, 3.5}, {-45, 11}, {-280, 16}, {-280, -16}, {-45, -11}};
    gpci_scene *scene = empty_scene(tolerance);
    gpci_shape *shape;
    uint32_t body;
    OK(gpci_shape_new_polygon(arm, COUNT(arm), &shape));
    for (int count = 0; count < ARMS; count++) OK(gpci_scene_add_body(scene, shape, &body));
    gpci_shape_free(shape);
    return scene;
}

/* Each arm slides through its pivot, and has its mirror in or near its own part of the field. */
static inline void miradas_configuration(uint64_t *state, gpci_pose poses[ARMS]) {
    const double spread = between(state, 0.05, 0.6);
    for (int arm = 0; arm < ARMS; arm++) {
        const double bearing = 2 * PI * arm / ARMS;
        const double turn = bearing + between(state, -spread, spread);
        const double radius = between(state, 30, 125);
        const double x = radius * cos(turn), y = radius * sin(turn);
        const double slant = atan2(260 * sin(bearing) - y, 260 * cos(bearing) - x) - bearing;
        poses[arm] = pose(x, y, bearing + PI + remainder(slant, 2 * PI));
    }
}

/* How many configurations to try: `usual`, or fewer if GPCI_CONFIGURATIONS says so. */
static inline size_t configurations(size_t usual) {
    const char *text = getenv("GPCI_CONFIGURATIONS");
    const size_t most = text ? strtoul(text, NULL, 10) : usual;
    CHECK(most > 0);
    return most < usual ? most : usual;
}

#endif
