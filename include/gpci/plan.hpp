// Part of gpci.hpp: plans and assignments. Scene::plan() and Scene::assign() make them.
#ifndef GPCI_PLAN_HPP
#define GPCI_PLAN_HPP

#include <limits>
#include <map>

#include "movement.hpp"

namespace gpci {

constexpr uint32_t no_target = GPCI_NO_TARGET;

/// What plans and assignments have in common. gpci_plan_options explains each field.
struct SearchOptions {
    const Movement *movement = nullptr;
    size_t max_waypoints = 64;
    double max_duration = std::numeric_limits<double>::infinity();
    double effort = 1;
    uint64_t seed = 0;
    size_t threads = 1;
    Progress progress;
};

struct PlanOptions : SearchOptions {
    /// Whether a robot whose goal is its start may step aside and come back.
    bool step_aside = true;
};

struct AssignOptions : SearchOptions {
    /// Each kind of fibre, with the robots that carry it.
    std::map<std::string, std::vector<uint32_t>> fibres;
    /// Classes of target, each with the least number that must be taken.
    std::map<std::string, size_t> least;
    /// The configuration that the robots are in. With one, the call goes on to plan their routes.
    std::vector<double> start;
};

enum class StuckReason : gpci_stuck_reason {
    walled_in = GPCI_STUCK_WALLED_IN,
    blocked = GPCI_STUCK_BLOCKED,
    too_slow = GPCI_STUCK_TOO_SLOW,
    out_of_effort = GPCI_STUCK_OUT_OF_EFFORT,
    not_planned = GPCI_STUCK_NOT_PLANNED,
};

/// A robot that does not arrive, and the bodies in its way. Its route ends somewhere clear.
struct Stuck {
    uint32_t robot;
    StuckReason reason;
    std::vector<uint32_t> bodies;
    std::string explanation;
};

/// Routes that have been proved clear as one movement: one for each robot.
struct Plan {
    double duration = 0;
    std::vector<Route> routes;
    std::vector<Stuck> stuck;
};

/// A place in the focal plane that wants a robot's tip. gpci_target explains each field.
struct Target {
    Target(Point position_, double weight_ = 1, std::string name_ = "")
        : position(position_), weight(weight_), name(std::move(name_)) {}

    Point position;
    double weight;
    std::string name, fibre, class_name;
    /// The robot that must take it, if any.
    uint32_t robot = no_robot;
};

enum class LeftOutReason : gpci_left_out_reason {
    out_of_reach = GPCI_LEFT_OUT_OF_REACH,
    wrong_fibre = GPCI_LEFT_WRONG_FIBRE,
    blocked = GPCI_LEFT_BLOCKED,
    given_up = GPCI_LEFT_GIVEN_UP,
    no_route = GPCI_LEFT_NO_ROUTE,
};

/// A target that no robot takes: the bodies in the way, or the targets taken in its place.
struct LeftOut {
    uint32_t target;
    LeftOutReason reason;
    std::vector<uint32_t> bodies, rivals;
    std::string explanation;
};

struct Assignment {
    /// No assignment weighs more than `bound`.
    double weight = 0, bound = 0;
    /// Each robot's target, or no_target.
    std::vector<uint32_t> targets;
    std::vector<double> configuration;
    std::vector<LeftOut> left_out;
    /// It has no routes unless a start was given.
    Plan plan;
};

namespace detail {

template <class T> std::vector<T> copy_of(Span<T> values) {
    return std::vector<T>(values.begin(), values.end());
}

/// The fields that both of C's structs have. There, 0 would mean the default.
template <class Raw> Raw raw_options(const SearchOptions &options, Reporter &reporter) {
    const double tiny = std::numeric_limits<double>::min();
    Raw raw = Raw();
    raw.size = sizeof raw;
    raw.movement = options.movement ? present(*options.movement) : nullptr;
    raw.max_waypoints = options.max_waypoints != 0 ? options.max_waypoints : 1;
    raw.max_duration = options.max_duration != 0 ? options.max_duration : tiny;
    raw.effort = options.effort != 0 ? options.effort : tiny;
    raw.seed = options.seed;
    raw.threads = options.threads;
    reporter.attach(raw);
    return raw;
}

inline Plan plan_of(const gpci_plan *handle, const Robots &robots) {
    Plan plan;
    plan.duration = get<double>(gpci_plan_get_duration, handle);
    plan.routes = split_routes(robots, view(gpci_plan_view_lengths, handle), view(gpci_plan_view, handle).data());
    for (const gpci_stuck &one : view(gpci_plan_view_stuck, handle)) {
        plan.stuck.push_back({one.robot, StuckReason(one.reason),
                              copy_of(Span<uint32_t>(one.bodies, one.body_count)), one.explanation});
    }
    return plan;
}

inline Plan plan(gpci_scene *scene, const Robots &robots, Span<double> from, Span<double> to,
                 const PlanOptions &options) {
    const size_t count = common_size(from.size(), to.size(), "from and to");
    const std::shared_ptr<gpci_plan> out(get<gpci_plan *>(gpci_plan_new), gpci_plan_free);
    Reporter reporter(options.progress);
    gpci_plan_options raw = raw_options<gpci_plan_options>(options, reporter);
    raw.holds_still = !options.step_aside;
    reporter.finish(gpci_scene_plan(scene, robots.handle(), from.data(), to.data(), count, &raw, out.get()));
    return plan_of(out.get(), robots);
}

inline Assignment assignment_of(const gpci_assignment *handle) {
    Assignment out;
    check(gpci_assignment_get_weight(handle, &out.weight, &out.bound));
    out.targets = copy_of(view(gpci_assignment_view, handle));
    out.configuration = copy_of(view(gpci_assignment_view_joints, handle));
    for (const gpci_left_out &one : view(gpci_assignment_view_left_out, handle)) {
        out.left_out.push_back({one.target, LeftOutReason(one.reason),
                                copy_of(Span<uint32_t>(one.bodies, one.body_count)),
                                copy_of(Span<uint32_t>(one.rivals, one.rival_count)), one.explanation});
    }
    return out;
}

/// Targets as C takes them. They point into these.
inline std::vector<gpci_target> target_rows(Span<Target> targets) {
    std::vector<gpci_target> rows;
    for (const Target &one : targets) {
        rows.push_back({one.position, one.weight, c_text(one.name), c_text(one.fibre),
                        c_text(one.class_name), one.robot, one.robot != no_robot});
    }
    return rows;
}

inline Assignment assign(gpci_scene *scene, const Robots &robots, Span<Target> targets,
                         const AssignOptions &options) {
    const std::vector<gpci_target> rows = target_rows(targets);
    std::vector<gpci_fibre> fibres;
    std::vector<gpci_demand> demands;
    for (const auto &kind : options.fibres) {
        if (kind.second.empty()) fibres.push_back({c_text(kind.first), no_robot});
        for (uint32_t robot : kind.second) fibres.push_back({c_text(kind.first), robot});
    }
    for (const auto &demand : options.least) demands.push_back({c_text(demand.first), demand.second});

    Reporter reporter(options.progress);
    gpci_assign_options raw = raw_options<gpci_assign_options>(options, reporter);
    raw.fibres = fibres.data();
    raw.fibre_count = fibres.size();
    raw.demands = demands.data();
    raw.demand_count = demands.size();
    raw.start = options.start.empty() ? nullptr : options.start.data();
    raw.start_count = options.start.size();
    const std::shared_ptr<gpci_assignment> found(get<gpci_assignment *>(gpci_assignment_new),
                                                 gpci_assignment_free);
    reporter.finish(gpci_scene_assign(scene, robots.handle(), rows.data(), rows.size(), &raw, found.get()));
    Assignment out = assignment_of(found.get());
    if (raw.start) out.plan = plan_of(get<const gpci_plan *>(gpci_assignment_view_plan, found.get()), robots);
    return out;
}

}  // namespace detail
}  // namespace gpci

#endif
