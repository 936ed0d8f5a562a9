// Part of gpci.hpp: pictures.
#ifndef GPCI_DRAWING_HPP
#define GPCI_DRAWING_HPP

#include "movement.hpp"
#include "outline.hpp"
#include "scene.hpp"

namespace gpci {

/// How much of a movement or a plan a picture shows: all of it, or a still.
enum class Moment : gpci_moment {
    whole = GPCI_MOMENT_WHOLE,
    contact = GPCI_MOMENT_CONTACT,
    at = GPCI_MOMENT_AT,
};

/// Names and settings for pictures. Each call that draws returns a whole SVG file.
class Drawing : public detail::Owner<gpci_drawing, gpci_drawing_free> {
public:
    Drawing() : Owner(detail::get<gpci_drawing *>(gpci_drawing_new)) {}

    void set_name(uint32_t body, const std::string &name) {
        detail::check(gpci_drawing_set_name(handle(), body, name.c_str()));
    }
    /// Calls these robots' bodies "ROBOT JOINT", and draws their tips and links.
    void set_robots(const Robots &robots) { detail::check(gpci_drawing_set_robots(handle(), robots.handle())); }
    void clear_names() { detail::check(gpci_drawing_clear_names(handle())); }
    void set_title(const std::string &title) {
        detail::check(gpci_drawing_set_title(handle(), title.c_str()));
    }
    void set_unit(const std::string &unit) {
        detail::check(gpci_drawing_set_unit(handle(), unit.c_str()));
    }
    void set_repeat(bool on) { detail::check(gpci_drawing_set_repeat(handle(), on)); }
    void set_window(Point corner, Point opposite) {
        detail::check(gpci_drawing_set_window(handle(), corner, opposite));
    }
    /// Round the bodies, robots or targets of these names. With none, the whole scene.
    void set_window_around(const std::vector<std::string> &names) {
        std::vector<const char *> texts;
        for (const std::string &name : names) texts.push_back(name.c_str());
        detail::check(gpci_drawing_set_window_around(handle(), texts.data(), texts.size()));
    }
    /// `time` is for Moment::at.
    void set_moment(Moment moment, double time = 0) {
        detail::check(gpci_drawing_set_moment(handle(), gpci_moment(moment), time));
    }

    GPCI_ANSWER std::string intersections(Scene &scene) {
        return draw(gpci_drawing_intersections, scene.handle());
    }
    GPCI_ANSWER std::string check(Scene &scene) { return draw(gpci_drawing_check, scene.handle()); }
    GPCI_ANSWER std::string movement(Scene &scene, const Movement &paths) {
        return draw(gpci_drawing_movement, scene.handle(), paths.handle());
    }
    /// Plays a plan, and marks the robots that are stuck.
    GPCI_ANSWER std::string plan(Scene &scene, const Robots &robots, const Plan &planned) {
        Movement routes;
        routes.set_routes(robots, planned.routes);
        std::vector<gpci_stuck> stuck;
        for (const Stuck &one : planned.stuck) {
            stuck.push_back({nullptr, one.bodies.data(), one.bodies.size(), one.robot, gpci_stuck_reason(one.reason)});
        }
        return draw(gpci_drawing_plan, scene.handle(), robots.handle(), routes.handle(), stuck.data(), stuck.size());
    }
    /// The targets taken and left, with any plan played.
    GPCI_ANSWER
    std::string assignment(Scene &scene, const Robots &robots, Span<Target> targets, const Assignment &chosen) {
        Movement routes;
        routes.set_routes(robots, chosen.plan.routes.empty() ? standing(robots, chosen.configuration)
                                                             : chosen.plan.routes);
        std::vector<gpci_target> rows;
        for (const Target &one : targets) {
            rows.push_back({one.position, one.weight, one.name.c_str(), nullptr, nullptr, 0, false});
        }
        std::vector<gpci_left_out> left;
        for (const LeftOut &one : chosen.left_out) {
            left.push_back({nullptr, one.bodies.data(), one.bodies.size(), one.rivals.data(), one.rivals.size(),
                            one.target, gpci_left_out_reason(one.reason)});
        }
        return draw(gpci_drawing_assignment, scene.handle(), robots.handle(), routes.handle(), rows.data(),
                    rows.size(), chosen.targets.data(), chosen.targets.size(), left.data(), left.size(),
                    chosen.weight, chosen.bound);
    }
    /// `options` gives the join and the side.
    GPCI_ANSWER
    std::string offset(Span<Outline> outlines, double distance, const Offset &options = Offset()) {
        std::vector<const gpci_outline *> handles;
        for (const Outline &outline : outlines) handles.push_back(outline.handle());
        return draw(gpci_drawing_offset, handles.data(), handles.size(), distance, options.handle());
    }

private:
    /// Routes that stay in one configuration.
    static std::vector<Route> standing(const Robots &robots, const std::vector<double> &configuration) {
        detail::common_size(robots.joints().size(), configuration.size(), "joints and values");
        std::vector<Route> routes(robots.size(), Route(1, 0.0));
        for (size_t robot = 0, next = 0; robot < routes.size(); robot++) {
            while (routes[robot].size() <= robots[robot].joint_count) routes[robot].push_back(configuration[next++]);
        }
        return routes;
    }

    template <class Function, class... Args> std::string draw(Function function, Args... args) {
        detail::check(function(handle(), args...));
        Span<char> text = detail::view<char, gpci_drawing>(gpci_drawing_view, handle());
        return std::string(text.data(), text.size());
    }
};

}  // namespace gpci

#endif
