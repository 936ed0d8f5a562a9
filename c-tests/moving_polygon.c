/* A point and a moving polygon or prism, and the buffered tests at rest. */
#include "check.h"

static const gpci_point still[4];
static const gpci_point square[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}};
static const double fine = 1e-10;

static void warping(void) {
    /* The square shrinks to its centre at time 1, and grows again inside out. */
    const gpci_point inwards[] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    const gpci_point at = {1.5, 1}, rest = {0, 0};
    gpci_interval found[2] = {{-1, -1}, {-1, -1}};
    size_t count;
    bool hit;

    FAILS(gpci_moving_polygon_intervals(square, inwards, 4, at, rest, 3, fine, NULL, 0, &count),
          GPCI_ERROR_CAPACITY, "capacity");
    CHECK(count == 2);
    FAILS(gpci_moving_polygon_intervals(square, inwards, 4, at, rest, 3, fine, found, 1, &count),
          GPCI_ERROR_CAPACITY, "capacity");
    CHECK(count == 2 && found[0].start == 0 && found[1].start == -1);
    OK(gpci_moving_polygon_intervals(square, inwards, 4, at, rest, 3, fine, found, 2, &count));
    CHECK(count == 2 && found[1].end == 3);
    CLOSE(found[0].end, 0.5);
    CLOSE(found[1].start, 1.5);

    OK(gpci_moving_polygon_detect(square, inwards, 4, point(4, 1), rest, 3, fine, &hit));
    CHECK(!hit);
    OK(gpci_moving_polygon_detect(square, inwards, 4, point(4, 1), rest, 5, fine, &hit));
    CHECK(hit);
}

static void translating(void) {
    const gpci_point east = {1, 0}, west = {-1, 0}, at = {6, 1};
    gpci_interval found;
    size_t count;
    bool hit;

    OK(gpci_translating_polygon_intervals(square, 4, east, at, west, 9, fine, &found, 1, &count));
    CHECK(count == 1);
    CLOSE(found.start, 2);
    CLOSE(found.end, 3);
    OK(gpci_translating_polygon_detect(square, 4, east, at, east, 9, fine, &hit));
    CHECK(!hit);
    OK(gpci_translating_polygon_detect(square, 4, east, at, west, 9, fine, &hit));
    CHECK(hit);
}

static void prism(void) {
    /* Over the square from time 1 to 3, and level with the prism from 2 to 2.5. */
    gpci_heights heights = {
        .floor = 0, .ceiling = 1, .prism_speed = 0.5, .point_height = 5, .point_speed = -1.5};
    const gpci_point at = {-1, 1}, east = {1, 0};
    gpci_interval found;
    size_t count;
    bool hit;

    OK(gpci_moving_prism_intervals(square, still, 4, at, east, heights, 9, fine, &found, 1, &count));
    CHECK(count == 1);
    CLOSE(found.start, 2);
    CLOSE(found.end, 2.5);
    OK(gpci_moving_prism_detect(square, still, 4, at, east, heights, 1.9, fine, &hit));
    CHECK(!hit);
    heights.floor = 2;
    FAILS(gpci_moving_prism_detect(square, still, 4, at, east, heights, 1.9, fine, &hit),
          GPCI_ERROR_INVALID_INPUT, "above the ceiling");
    CHECK(hit);
}

static void at_rest(void) {
    const gpci_point bow_tie[] = {{0, 0}, {2, 2}, {2, 0}, {0, 2}};
    gpci_containment where;
    gpci_polygon_form form;
    bool near;

    OK(gpci_polygon_containment(square, 4, point(1, 1), 0.1, &where));
    CHECK(where == GPCI_CONTAINMENT_INSIDE);
    OK(gpci_polygon_containment(square, 4, point(2.05, 1), 0.1, &where));
    CHECK(where == GPCI_CONTAINMENT_NEAR_EDGE);
    OK(gpci_polygon_containment(square, 4, point(3, 1), 0.1, &where));
    CHECK(where == GPCI_CONTAINMENT_OUTSIDE);
    FAILS(gpci_polygon_containment(square, 4, point(3, 1), -1, &where), GPCI_ERROR_INVALID_INPUT,
          "buffer");
    CHECK(where == GPCI_CONTAINMENT_INSIDE);

    OK(gpci_segments_close(square[0], square[1], square[2], square[3], 2, &near));
    CHECK(near);
    OK(gpci_segments_close(square[0], square[1], square[2], square[3], 1.99, &near));
    CHECK(!near);
    FAILS(gpci_segments_close(square[0], square[1], square[2], square[3], 1e-20, &near),
          GPCI_ERROR_LIMIT, "buffer");
    CHECK(near);

    OK(gpci_polygon_check_form(square, 4, 0.1, 0.1, &form));
    CHECK(form.defect == GPCI_DEFECT_NONE && form.winding == 1);
    OK(gpci_polygon_check_form(bow_tie, 4, 0.1, 0.1, &form));
    CHECK(form.defect == GPCI_DEFECT_EDGES_CROSS && form.first == 0 && form.second == 2);
    FAILS(gpci_polygon_check_form(square, 2, 0.1, 0.1, &form), GPCI_ERROR_INVALID_INPUT, "3");
    CHECK(form.defect == GPCI_DEFECT_UNCHECKED);
}

static void refusals(void) {
    const gpci_point bad[] = {{0, 0}, {0, 0}, {0, 0}, {NAN, 0}}, at = {9, 9}, east = {1, 0};
    size_t count;
    bool hit = false;

    FAILS(gpci_moving_polygon_detect(bad, still, 4, at, east, 1, fine, &hit),
          GPCI_ERROR_INVALID_INPUT, "vertex 3 is NaN");
    CHECK(hit);
    FAILS(gpci_moving_polygon_intervals(square, bad, 4, at, east, 1, fine, NULL, 0, &count),
          GPCI_ERROR_INVALID_INPUT, "velocity 3 is NaN");
    FAILS(gpci_moving_polygon_intervals(square, still, 4, at, east, 1, 0, NULL, 0, &count),
          GPCI_ERROR_LIMIT, "buffer");
    FAILS(gpci_moving_polygon_intervals(square, NULL, 4, at, east, 1, fine, NULL, 0, &count),
          GPCI_ERROR_NULL_POINTER, "velocities");
    FAILS(gpci_moving_polygon_intervals(square, still, 4, at, east, 1, fine, NULL, 1, &count),
          GPCI_ERROR_NULL_POINTER, "out");
    FAILS(gpci_moving_polygon_intervals(square, still, 4, at, east, 1, fine, NULL, 0, NULL),
          GPCI_ERROR_NULL_POINTER, "out_count");
}

int main(void) {
    warping();
    translating();
    prism();
    at_rest();
    refusals();
    return 0;
}
