// Part of gpci.hpp: a moving point against a moving polygon.
#ifndef GPCI_MOVING_POLYGON_HPP
#define GPCI_MOVING_POLYGON_HPP

#include "core.hpp"

namespace gpci {

/// At time t, it is at position + t * velocity.
struct MovingPoint {
    Point position;
    Point velocity;
};

/// When, from 0 to `lookahead`, the point is within `buffer` of a polygon whose vertices each have a
/// velocity.
GPCI_ANSWER
inline std::vector<Interval> moving_polygon_intervals(Span<Point> vertices, Span<Point> velocities,
                                                      MovingPoint point, double lookahead,
                                                      double buffer) {
    size_t count = detail::common_size(vertices.size(), velocities.size(), "vertices and velocities");
    return detail::copy_out<Interval>(gpci_moving_polygon_intervals, vertices.data(),
                                      velocities.data(), count, point.position, point.velocity,
                                      lookahead, buffer);
}

/// Whether moving_polygon_intervals() would find any.
GPCI_ANSWER
inline bool moving_polygon_detect(Span<Point> vertices, Span<Point> velocities, MovingPoint point,
                                  double lookahead, double buffer) {
    size_t count = detail::common_size(vertices.size(), velocities.size(), "vertices and velocities");
    return detail::get<bool>(gpci_moving_polygon_detect, vertices.data(), velocities.data(), count,
                             point.position, point.velocity, lookahead, buffer);
}

/// moving_polygon_intervals() for vertices that all have one velocity.
GPCI_ANSWER
inline std::vector<Interval> translating_polygon_intervals(Span<Point> vertices, Point velocity,
                                                           MovingPoint point, double lookahead,
                                                           double buffer) {
    return detail::copy_out<Interval>(gpci_translating_polygon_intervals, vertices.data(),
                                      vertices.size(), velocity, point.position, point.velocity,
                                      lookahead, buffer);
}

GPCI_ANSWER
inline bool translating_polygon_detect(Span<Point> vertices, Point velocity, MovingPoint point,
                                       double lookahead, double buffer) {
    return detail::get<bool>(gpci_translating_polygon_detect, vertices.data(), vertices.size(),
                             velocity, point.position, point.velocity, lookahead, buffer);
}

/// moving_polygon_intervals() in space, for the prism between a floor and a ceiling.
GPCI_ANSWER
inline std::vector<Interval> moving_prism_intervals(Span<Point> vertices, Span<Point> velocities,
                                                    MovingPoint point, Heights heights,
                                                    double lookahead, double buffer) {
    size_t count = detail::common_size(vertices.size(), velocities.size(), "vertices and velocities");
    return detail::copy_out<Interval>(gpci_moving_prism_intervals, vertices.data(), velocities.data(),
                                      count, point.position, point.velocity, heights, lookahead,
                                      buffer);
}

GPCI_ANSWER
inline bool moving_prism_detect(Span<Point> vertices, Span<Point> velocities, MovingPoint point,
                                Heights heights, double lookahead, double buffer) {
    size_t count = detail::common_size(vertices.size(), velocities.size(), "vertices and velocities");
    return detail::get<bool>(gpci_moving_prism_detect, vertices.data(), velocities.data(), count,
                             point.position, point.velocity, heights, lookahead, buffer);
}

enum class Containment : gpci_containment {
    outside = GPCI_CONTAINMENT_OUTSIDE,
    near_edge = GPCI_CONTAINMENT_NEAR_EDGE,
    inside = GPCI_CONTAINMENT_INSIDE,
};

/// Where a point is, relative to a polygon at rest.
GPCI_ANSWER inline Containment polygon_containment(Span<Point> vertices, Point point, double buffer = 0) {
    return Containment(detail::get<gpci_containment>(gpci_polygon_containment, vertices.data(),
                                                     vertices.size(), point, buffer));
}

/// Whether the closed segments a0-a1 and b0-b1 come within `buffer` of each other.
GPCI_ANSWER inline bool segments_close(Point a0, Point a1, Point b0, Point b1, double buffer) {
    return detail::get<bool>(gpci_segments_close, a0, a1, b0, b1, buffer);
}

/// Whether a polygon is simple, with `buffer` to spare and no corner under `min_angle`.
GPCI_ANSWER
inline PolygonForm polygon_check_form(Span<Point> vertices, double buffer = 0, double min_angle = 0) {
    return detail::get<PolygonForm>(gpci_polygon_check_form, vertices.data(), vertices.size(), buffer,
                                    min_angle);
}

}  // namespace gpci

#endif
