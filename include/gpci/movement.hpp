// Part of gpci.hpp: movements.
#ifndef GPCI_MOVEMENT_HPP
#define GPCI_MOVEMENT_HPP

#include "robots.hpp"

namespace gpci {

/// The paths of a scene's bodies, and how closely to check them.
class Movement : public detail::Owner<gpci_movement, gpci_movement_free> {
public:
    Movement() : Owner(detail::get<gpci_movement *>(gpci_movement_new)) {}
    /// Takes over a handle from the C API.
    explicit Movement(gpci_movement *made) : Owner(made) {}

    struct Settings {
        double resolution;
        uint64_t budget;
        bool may_part;
    };
    Settings settings() const {
        Settings out{};
        detail::check(gpci_movement_get_settings(handle(), &out.resolution, &out.budget, &out.may_part));
        return out;
    }

    /// Times must strictly increase. An empty path takes the body's path away.
    void set_path(uint32_t body, Span<Waypoint> path) {
        detail::check(gpci_movement_set_path(handle(), body, path.data(), path.size()));
    }
    /// `waypoints` holds the paths one after another, and `lengths` divides it up.
    void set_paths(Span<uint32_t> bodies, Span<uint32_t> lengths, Span<Waypoint> waypoints) {
        size_t count = detail::common_size(bodies.size(), lengths.size(), "bodies and lengths");
        detail::check(gpci_movement_set_paths(handle(), bodies.data(), lengths.data(), count,
                                              waypoints.data(), waypoints.size()));
    }
    /// The bodies from `first_body` on go from one configuration at time 0 to another at time 1.
    void set_between(Span<Pose> from, Span<Pose> to, uint32_t first_body = 0) {
        size_t count = detail::common_size(from.size(), to.size(), "from and to");
        detail::check(gpci_movement_set_between(handle(), first_body, from.data(), to.data(), count));
    }
    /// Waypoints one after another, each a time and a value for every joint of the robot.
    void set_route(const Robots &robots, uint32_t robot, Span<double> route) {
        detail::check(gpci_movement_set_route(handle(), robots.handle(), robot, route.data(), route.size()));
    }
    /// One route for each robot, all or none. They bring each joint's lag along, even if empty.
    void set_routes(const Robots &robots, Span<Route> routes) {
        const detail::JoinedRoutes all(robots, routes);
        detail::check(gpci_movement_set_routes(handle(), robots.handle(), all.lengths.data(),
                                               all.lengths.size(), all.numbers.data(), all.numbers.size()));
    }
    void clear_paths() { detail::check(gpci_movement_clear_paths(handle())); }
    /// Takes the deviations away too.
    void clear() { detail::check(gpci_movement_clear(handle())); }

    /// How far the body's true origin and angle may be from its path.
    void set_deviation(uint32_t body, double distance, double angle) {
        detail::check(gpci_movement_set_deviation(handle(), body, distance, angle));
    }
    void set_deviations(Span<uint32_t> bodies, Span<double> distances, Span<double> angles) {
        detail::common_size(bodies.size(), distances.size(), "bodies and distances");
        size_t count = detail::common_size(bodies.size(), angles.size(), "bodies and angles");
        detail::check(gpci_movement_set_deviations(handle(), bodies.data(), distances.data(),
                                                   angles.data(), count));
    }

    void set_resolution(double gap) { detail::check(gpci_movement_set_resolution(handle(), gap)); }
    void set_budget(uint64_t steps) { detail::check(gpci_movement_set_budget(handle(), steps)); }
    void set_may_part(bool on) { detail::check(gpci_movement_set_may_part(handle(), on)); }

    std::vector<Track> tracks() const {
        return detail::copy_out<Track>(gpci_movement_get_tracks, handle());
    }
    /// Every waypoint, track after track.
    std::vector<Waypoint> waypoints() const {
        return detail::copy_out<Waypoint>(gpci_movement_get_waypoints, handle());
    }
};

}  // namespace gpci

#endif
