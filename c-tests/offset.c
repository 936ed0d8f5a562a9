/* Outlines, their offsets, and flattening them. */
#include "check.h"

static const gpci_arc_vertex SQUARE[] = {{{0, 0}, 0}, {{4, 0}, 0}, {{4, 4}, 0}, {{0, 4}, 0}};

static size_t vertex_count(const gpci_offset *offset) {
    const gpci_arc_vertex *vertices;
    size_t count;
    OK(gpci_offset_view_vertices(offset, &vertices, &count));
    return count;
}

static void joins_and_sources(gpci_offset *offset) {
    gpci_outline *square, *grown;
    const gpci_arc_vertex *vertices;
    const gpci_edge_source *sources;
    size_t count, source_count, i, corners = 0;
    OK(gpci_outline_new_polygon(SQUARE, 4, &square));
    OK(gpci_outline_offset(square, 1, offset));
    OK(gpci_offset_view_vertices(offset, &vertices, &count));
    OK(gpci_offset_view_sources(offset, &sources, &source_count));
    CHECK(count == 8 && source_count == 8);
    for (i = 0; i < count; i++) {
        gpci_point from = SQUARE[sources[i].vertex].point;
        CLOSE(hypot(vertices[i].point.x - from.x, vertices[i].point.y - from.y), 1);
        CLOSE(vertices[i].bulge, sources[i].is_corner ? sqrt(2) - 1 : 0);
        corners += sources[i].is_corner;
    }
    CHECK(corners == 4);

    OK(gpci_outline_new_from_offset(offset, &grown));
    OK(gpci_outline_offset(grown, -2, offset));
    CHECK(vertex_count(offset) == 4);
    OK(gpci_outline_offset(grown, -3.5, offset));
    CHECK(vertex_count(offset) == 0);

    OK(gpci_offset_set_join(offset, GPCI_JOIN_MITRE, 2));
    FAILS(gpci_offset_set_join(offset, GPCI_JOIN_MITRE, 0.5), GPCI_ERROR_INVALID_INPUT, "limit");
    FAILS(gpci_offset_set_join(offset, 3, 2), GPCI_ERROR_INVALID_INPUT, "join 3");
    OK(gpci_outline_offset(square, 1, offset));
    CHECK(vertex_count(offset) == 4);
    OK(gpci_offset_set_join(offset, GPCI_JOIN_BEVEL, 0));
    OK(gpci_outline_offset(square, 1, offset));
    CHECK(vertex_count(offset) == 8);
    OK(gpci_offset_set_join(offset, GPCI_JOIN_ROUND, 0));
    gpci_outline_free(square);
    gpci_outline_free(grown);
}

static void one_side_of_an_arc(gpci_offset *offset) {
    gpci_arc_vertex path[] = {{{0, 0}, 0}, {{0, 2}, 0}};
    const gpci_arc_vertex *vertices;
    const gpci_ring *rings;
    gpci_outline *outline;
    size_t count;
    FAILS(gpci_arc_vertex_around(point(2, 0), point(0, 2), point(0, 0), 2, path),
          GPCI_ERROR_INVALID_INPUT, "turn 2");
    OK(gpci_arc_vertex_around(point(2, 0), point(0, 2), point(0, 0), GPCI_TURN_COUNTER_CLOCKWISE,
                              path));
    OK(gpci_outline_new_path(path, 2, &outline));
    FAILS(gpci_offset_set_side(offset, -1), GPCI_ERROR_INVALID_INPUT, "side -1");
    OK(gpci_offset_set_side(offset, GPCI_SIDE_LEFT));
    OK(gpci_outline_offset(outline, 0.5, offset));
    OK(gpci_offset_view_rings(offset, &rings, &count));
    CHECK(count == 1 && rings[0].kind == GPCI_RING_POLYLINE && rings[0].count == 2);
    OK(gpci_offset_view_vertices(offset, &vertices, &count));
    CLOSE(vertices[0].point.x, 1.5);
    CLOSE(vertices[1].point.y, 1.5);
    OK(gpci_offset_set_side(offset, GPCI_SIDE_BOTH));
    gpci_outline_free(outline);
}

static void rings_and_shapes(gpci_offset *offset) {
    const gpci_arc_vertex washer[] = {{{3, 0}, 1}, {{-3, 0}, 1}, {{1, 0}, 1}, {{-1, 0}, 1}};
    const gpci_ring rings[] = {{GPCI_RING_OUTER, 2}, {GPCI_RING_HOLE, 2}};
    const gpci_pose pose = {10, 0, 0};
    gpci_outline *outline, *placed, *flat;
    gpci_arc_vertex vertices[4];
    gpci_ring copied[2];
    gpci_shape *shape;
    size_t count;
    OK(gpci_outline_new(washer, 4, rings, 2, &outline));
    OK(gpci_outline_new_placed(outline, pose, &placed));
    FAILS(gpci_outline_get_vertices(placed, NULL, 0, &count), GPCI_ERROR_CAPACITY, "4 results");
    OK(gpci_outline_get_vertices(placed, vertices, 4, &count));
    CHECK(vertices[1].point.x == 7 && vertices[1].bulge == 1);

    OK(gpci_outline_flatten(placed, 0.01, &shape));
    OK(gpci_outline_new_from_shape(shape, &flat));
    OK(gpci_outline_get_rings(flat, copied, 2, &count));
    CHECK(count == 2 && copied[1].kind == GPCI_RING_HOLE && copied[0].count > copied[1].count);
    gpci_shape_free(shape);

    OK(gpci_outline_offset(placed, 1, offset));
    OK(gpci_offset_flatten(offset, 0.01, &shape));
    OK(gpci_shape_get_rings(shape, copied, 2, &count));
    CHECK(count == 1);
    gpci_shape_free(shape);
    gpci_outline_free(outline);
    gpci_outline_free(placed);
    gpci_outline_free(flat);
}

static void refusals(gpci_offset *offset) {
    const gpci_arc_vertex bad[] = {{{0, 0}, 0}, {{1, 0}, NAN}};
    const gpci_ring *rings;
    gpci_outline *disc;
    gpci_shape *shape;
    size_t count;
    FAILS(gpci_outline_new_polygon(bad, 2, &disc), GPCI_ERROR_INVALID_INPUT, "vertex 1 is NaN");
    CHECK(disc == NULL);
    FAILS(gpci_outline_new_path(SQUARE, SIZE_MAX, &disc), GPCI_ERROR_LIMIT, "20 million");
    FAILS(gpci_outline_new_circle(point(0, 0), -1, &disc), GPCI_ERROR_INVALID_INPUT, "radius");
    OK(gpci_outline_new_circle(point(0, 0), 1, &disc));
    FAILS(gpci_outline_flatten(disc, 0, &shape), GPCI_ERROR_INVALID_INPUT, "max_error");
    FAILS(gpci_outline_flatten(disc, 1e-17, &shape), GPCI_ERROR_LIMIT, "max_error");
    CHECK(shape == NULL);

    OK(gpci_outline_offset(disc, 1, offset));
    FAILS(gpci_outline_offset(disc, NAN, offset), GPCI_ERROR_INVALID_INPUT, "distance is NaN");
    FAILS(gpci_offset_view_rings(offset, &rings, &count), GPCI_ERROR_NO_RESULT, "no result");
    CHECK(rings == NULL && count == 0);
    OK(gpci_outline_offset(disc, 1, offset));
    FAILS(gpci_outline_offset(NULL, 1, offset), GPCI_ERROR_NULL_POINTER, "outline");
    FAILS(gpci_offset_flatten(offset, 0.1, &shape), GPCI_ERROR_NO_RESULT, "no result");
    FAILS(gpci_outline_offset(disc, 1, NULL), GPCI_ERROR_NULL_POINTER, "out");
    gpci_outline_free(disc);
    gpci_outline_free(NULL);
    gpci_offset_free(NULL);
}

int main(void) {
    gpci_offset *offset;
    OK(gpci_offset_new(&offset));
    joins_and_sources(offset);
    one_side_of_an_arc(offset);
    rings_and_shapes(offset);
    refusals(offset);
    gpci_offset_free(offset);
    return 0;
}
