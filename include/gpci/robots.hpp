// Part of gpci.hpp: robots and their kinematics.
#ifndef GPCI_ROBOTS_HPP
#define GPCI_ROBOTS_HPP

#include <utility>

#include "batch.hpp"
#include "lists.hpp"
#include "shape.hpp"

namespace gpci {

using Solution = gpci_solution;

/// One robot's waypoints one after another, each a time and a value for every joint.
using Route = std::vector<double>;

constexpr uint32_t no_robot = GPCI_NO_ROBOT;

enum class JointKind : gpci_joint_kind {
    turn = GPCI_JOINT_TURN,
    slide = GPCI_JOINT_SLIDE,
};

/// One joint, and the body that it carries. gpci_joint explains each field.
struct Joint {
    Joint(std::string name_, JointKind kind_, double low_, double high_, double speed_, double park_)
        : name(std::move(name_)), kind(kind_), low(low_), high(high_), speed(speed_), park(park_) {}

    std::string name;
    JointKind kind;
    double low, high, speed, park;
    double lag = 0;
    Pose mount = Pose();
    Shape shape = Shape::empty();
    double margin = 0;
    uint64_t category = gpci_joint_default().category;
    uint64_t mask = all_categories;
};

/// A chain of joints on a mount. Copy one for each robot of a model, and then calibrate the copy.
struct Robot {
    /// An empty name stands for the robot's number.
    Robot(std::string name_, std::vector<Joint> joints_, Point tip_, Pose mount_ = Pose())
        : name(std::move(name_)), joints(std::move(joints_)), tip(tip_), mount(mount_) {}

    std::string name;
    std::vector<Joint> joints;
    Point tip;
    Pose mount;
    std::string model;
};

namespace detail {

/// Robots as C takes them. It points into them.
struct RobotTables {
    explicit RobotTables(Span<Robot> all) {
        for (const Robot &robot : all) {
            robots.push_back({robot.name.empty() ? nullptr : c_text(robot.name), c_text(robot.model),
                              robot.mount, robot.tip, uint32_t(robot.joints.size())});
            for (const Joint &one : robot.joints) {
                joints.push_back({c_text(one.name), present(one.shape), one.mount, one.low, one.high,
                                  one.speed, one.park, one.lag, one.margin, one.category, one.mask,
                                  gpci_joint_kind(one.kind)});
            }
        }
    }

    std::vector<gpci_robot> robots;
    std::vector<gpci_joint> joints;
};

}  // namespace detail

/// Ways for robots to put their tips on targets.
class Solutions : public detail::List<gpci_solutions, Solution, gpci_solutions_new,
                                      gpci_solutions_free, gpci_solutions_view> {};

/// The robots that Scene::add_robots() gives. They never change, and copies share them.
///
/// A configuration is a value for every joint: robot after robot, and joint after joint.
class Robots {
public:
    /// For kinematics alone, or for robots whose bodies a scene has already.
    explicit Robots(Span<Robot> robots, uint32_t first_body = 0) : Robots(make(robots, first_body)) {}
    /// Takes over a handle from the C API.
    explicit Robots(gpci_robots *handle) : handle_(handle, gpci_robots_free) {}
    const gpci_robots *handle() const noexcept { return handle_.get(); }

    size_t size() const { return detail::view(gpci_robots_view, handle()).size(); }
    /// A robot as it was described, but for its joints. Its text lasts as long as these robots.
    const gpci_robot &operator[](size_t robot) const & { return detail::view(gpci_robots_view, handle())[robot]; }
    void operator[](size_t) const && = delete;
    /// Every joint, in the order of a configuration.
    Span<gpci_joint> joints() const & { return detail::view(gpci_robots_view_joints, handle()); }
    void joints() const && = delete;
    std::vector<double> parked() const { return detail::copy_out<double>(gpci_robots_get_parked, handle()); }

    /// The number of the robot with this name, or no_robot.
    uint32_t find(const std::string &name) const {
        return detail::get<uint32_t>(gpci_robots_find, handle(), detail::c_text(name));
    }
    uint32_t first_body() const { return detail::get<uint32_t>(gpci_robots_get_first_body, handle()); }
    /// A body's robot, or no_robot, and which of that robot's joints carries it.
    std::pair<uint32_t, uint32_t> owner(uint32_t body) const {
        std::pair<uint32_t, uint32_t> out;
        detail::check(gpci_robots_get_owner(handle(), body, &out.first, &out.second));
        return out;
    }
    /// The options of a batch of Scene::joint_poses().
    BatchOptions batch_options() const {
        BatchOptions options;
        options.first_body = first_body();
        options.body_count = uint32_t(joints().size());
        return options;
    }

    /// Every way within the limits to put one robot's tip on a target. Collisions are not considered.
    GPCI_ANSWER Solutions solve(uint32_t robot, Point target) const {
        Solutions out;
        detail::check(gpci_robots_solve(handle(), robot, target, out.handle()));
        return out;
    }
    /// solve() for every target and every robot, in that order.
    GPCI_ANSWER Solutions reach(Span<Point> targets) const {
        Solutions out;
        detail::check(gpci_robots_reach(handle(), targets.data(), targets.size(), out.handle()));
        return out;
    }

private:
    static gpci_robots *make(Span<Robot> robots, uint32_t first_body) {
        detail::RobotTables tables(robots);
        return detail::get<gpci_robots *>(gpci_robots_new, tables.robots.data(), tables.robots.size(),
                                          tables.joints.data(), tables.joints.size(), first_body);
    }

    std::shared_ptr<gpci_robots> handle_;
};

namespace detail {

/// Routes as C takes them.
struct JoinedRoutes {
    JoinedRoutes(const Robots &robots, Span<Route> routes) {
        common_size(robots.size(), routes.size(), "robots and routes");
        for (const Route &route : routes) {
            const gpci_robot &robot = robots[lengths.size()];
            const size_t width = 1 + size_t(robot.joint_count);
            if (route.size() % width != 0) {
                throw Error(GPCI_ERROR_INVALID_INPUT,
                            std::string("the route of robot ") + robot.name + " is not whole waypoints");
            }
            lengths.push_back(uint32_t(route.size() / width));
            numbers.insert(numbers.end(), route.begin(), route.end());
        }
    }

    std::vector<uint32_t> lengths;
    std::vector<double> numbers;
};

inline std::vector<Route> split_routes(const Robots &robots, Span<uint32_t> lengths, const double *next) {
    std::vector<Route> routes;
    for (uint32_t length : lengths) {
        const double *end = next + size_t(length) * (1 + robots[routes.size()].joint_count);
        routes.emplace_back(next, end);
        next = end;
    }
    return routes;
}

}  // namespace detail
}  // namespace gpci

#endif
