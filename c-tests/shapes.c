/* Making shapes, reading them back, and the test of two segments. */
#include "check.h"

static void reads_back_a_shape_of_several_parts(void) {
    const gpci_point vertices[] = {{0, 0}, {9, 0}, {0, 9}, {1, 1}, {2, 1}, {1, 2}, {20, 20}};
    const gpci_ring rings[] = {{GPCI_RING_OUTER, 3}, {GPCI_RING_HOLE, 3}, {GPCI_RING_POINT, 1}};
    gpci_point vertices_back[7];
    gpci_ring rings_back[3];
    gpci_shape *shape;
    size_t count;
    OK(gpci_shape_new(vertices, 7, rings, 3, &shape));
    FAILS(gpci_shape_get_vertices(shape, NULL, 0, &count), GPCI_ERROR_CAPACITY, "7 results");
    CHECK(count == 7);
    OK(gpci_shape_get_vertices(shape, vertices_back, 7, &count));
    OK(gpci_shape_get_rings(shape, rings_back, 3, &count));
    CHECK(!memcmp(vertices, vertices_back, sizeof vertices));
    CHECK(count == 3 && !memcmp(rings, rings_back, sizeof rings));
    gpci_shape_free(shape);

    FAILS(gpci_shape_new(vertices, 7, rings, 2, &shape), GPCI_ERROR_INVALID_INPUT, "no ring");
    FAILS(gpci_shape_new(vertices, 4, rings + 1, 2, &shape), GPCI_ERROR_INVALID_INPUT, "hole");
    OK(gpci_shape_new_empty(&shape));
    OK(gpci_shape_get_rings(shape, NULL, 0, &count));
    CHECK(count == 0);
    gpci_shape_free(shape);
}

static void refuses_bad_vertices(void) {
    const gpci_point vertices[] = {{0, 0}, {1, 0}, {1, 1}, {0, NAN}, {2e30, 0}, {0, 0}};
    gpci_shape *shape;
    FAILS(gpci_shape_new_polygon(vertices, 4, &shape), GPCI_ERROR_INVALID_INPUT, "vertex 3 is NaN");
    CHECK(shape == NULL);
    FAILS(gpci_shape_new_polygon(vertices, 2, &shape), GPCI_ERROR_INVALID_INPUT, "at least 3");
    FAILS(gpci_shape_new_polygon(NULL, 3, &shape), GPCI_ERROR_NULL_POINTER, "vertices");
    FAILS(gpci_shape_new_polygon(vertices, SIZE_MAX, &shape), GPCI_ERROR_LIMIT, "20 million");
    FAILS(gpci_shape_new_polyline(vertices + 4, 2, &shape), GPCI_ERROR_LIMIT, "1e30");
    FAILS(gpci_shape_new_point(point(INFINITY, 0), &shape), GPCI_ERROR_INVALID_INPUT, "infinite");
    gpci_shape_free(NULL);
}

static void tests_segments(void) {
    gpci_segment_contact contact;
    OK(gpci_segments_test(point(0, 0), point(2, 2), point(0, 2), point(2, 0), &contact));
    CHECK(contact == GPCI_SEGMENTS_PROPER);
    OK(gpci_segments_test(point(0, 0), point(2, 2), point(1, 1), point(2, 0), &contact));
    CHECK(contact == GPCI_SEGMENTS_END_POINT);
    OK(gpci_segments_test(point(0, 0), point(2, 2), point(1, 0), point(2, 1), &contact));
    CHECK(contact == GPCI_SEGMENTS_NONE);
    FAILS(gpci_segments_test(point(0, 0), point(NAN, 2), point(1, 0), point(2, 1), &contact),
          GPCI_ERROR_INVALID_INPUT, "a1 is NaN");
    CHECK(contact != GPCI_SEGMENTS_NONE);
}

int main(void) {
    reads_back_a_shape_of_several_parts();
    refuses_bad_vertices();
    tests_segments();
    return 0;
}
