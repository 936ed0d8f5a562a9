// The robots of gpci.hpp, on cases whose answers are plain to see.
#include <unistd.h>

#include <gpci.hpp>

#include "check.h"

using namespace gpci;

static const double pi = 3.14159265358979323846;

static std::vector<Robot> row(int count) {
    Joint alpha("alpha", JointKind::turn, 0, 2 * pi, 0.5, pi / 2);
    Joint beta("beta", JointKind::turn, 0, 2 * pi, 0.5, pi);
    beta.mount = {7.4, 0, 0};
    beta.shape = Shape::polyline({{0, 0}, {15, 0}});
    beta.margin = 2;
    std::vector<Robot> robots;
    for (int index = 0; index < count; index++) {
        robots.push_back(Robot("", {alpha, beta}, {15, 0}, {22.4 * index, 0, 0}));
    }
    return robots;
}

static void joints_and_kinematics() {
    Scene scene;
    scene.set_pose(scene.add_body(Shape::point({0, 0})), {0, 99, 0});
    std::vector<Robot> described = row(2);
    described[1].name = "right";
    const Robots robots = scene.add_robots(described);
    CHECK(robots.size() == 2 && robots.find("right") == 1 && robots.find("left") == no_robot);
    CHECK(!strcmp(robots[0].name, "0") && robots.joints()[3].margin == 2 && robots.first_body() == 1);
    CHECK(robots.owner(4) == std::make_pair(1u, 1u) && scene.joints(robots) == robots.parked());

    scene.set_joints(robots, {0, 0, pi / 2, pi});
    THROWS(scene.set_robot_joints(robots, 1, {0, 7}), GPCI_ERROR_INVALID_INPUT, "robot right, joint beta");
    CHECK(scene.collides());
    for (const Solution &way : Robots(described).solve(1, {30, 9})) {
        scene.set_robot_joints(robots, 1, {way.first, way.second});
        CLOSE(scene.tips(robots)[1].x, 30);
    }
    CHECK(robots.solve(1, {30, 9}).size() == 2 && robots.reach({{11, 9}, {500, 0}}).size() == 4);

    const auto poses = scene.joint_poses(robots, {0, 0, pi / 2, pi, pi, 0, pi / 2, pi});
    CHECK(scene.collides_batch(poses, robots.batch_options()) == std::vector<bool>({true, false}));

    const Shape taken = std::move(described[0].joints[1].shape);
    THROWS(scene.add_robots(described), GPCI_ERROR_NULL_POINTER, "moved from");
}

static void routes() {
    Scene scene;
    const Robots robots = scene.add_robots(row(2));
    Movement movement;
    CHECK(scene.trial_move(robots, 0, {0, 0}).collides && !scene.trial_move(robots, 0, {pi, 0}).collides);
    movement.set_route(robots, 0, {0, pi / 2, pi, 8, 0, 0});
    CHECK(scene.first_contact(movement).collides);
    movement.set_routes(robots, {{0, pi / 2, pi, 8, pi, 0}, {}});
    THROWS(movement.set_routes(robots, {{0, 1}, {1}}), GPCI_ERROR_INVALID_INPUT, "whole waypoints");
    CHECK(!scene.first_contact(movement).collides);
}

static void plans_and_assignments() {
    Scene scene;
    const Robots robots = scene.add_robots(row(3));
    const std::vector<double> start = {0.5, 0, pi / 2, pi, 2.6, 0}, goal = {5.4, 0, pi / 2, pi, 3.7, 0};
    Movement movement;
    const Plan plan = scene.plan(robots, start, goal);
    movement.set_routes(robots, plan.routes);
    CHECK(plan.stuck.empty() && plan.routes[2].end()[-2] == 3.7 && !scene.first_contact(movement).collides);

    PlanOptions hurried;
    hurried.max_duration = 0;
    CHECK(scene.plan(robots, start, goal, hurried).stuck.at(0).reason == StuckReason::too_slow);
    Drawing drawing;
    const auto shows = [](const std::string &svg, const char *words) { return svg.find(words) != svg.npos; };
    CHECK(shows(drawing.plan(scene, robots, scene.plan(robots, start, goal, hurried)), ": too slow"));
    hurried.progress = [](size_t, size_t) -> bool { throw Error(77, "mine"); };
    THROWS(scene.plan(robots, start, goal, hurried), 77, "mine");

    std::vector<Target> targets = {{{-15, 1}, 5, "bright"}, {{-15, 3}, 1, "faint"}, {{33, 15}, 2}};
    Assignment best = scene.assign(robots, targets);
    CHECK(best.weight == 7 && best.bound >= 7 && best.targets[0] == 0 && best.plan.routes.empty());
    CHECK(best.left_out.at(0).explanation == "given up for bright" && best.left_out[0].rivals.at(0) == 0);
    drawing.set_window_around({"faint"});
    CHECK(shows(drawing.assignment(scene, robots, targets, best), "centre (-15, 3); x"));

    AssignOptions options;
    options.start = start;
    options.least[targets[1].class_name = "sky"] = 1;
    options.fibres[targets[2].fibre = "infrared"] = {2};
    best = scene.assign(robots, targets, options);
    CHECK(best.targets == std::vector<uint32_t>({1, no_target, 2}));
    CHECK(best.plan.routes.at(2).back() == best.configuration.at(5));
    CHECK(shows(drawing.assignment(scene, robots, targets, best), "<animate"));
    drawing.set_moment(Moment::at, 2);
    CHECK(shows(drawing.assignment(scene, robots, targets, best), "<title>Time 2. 2 of 3 targets taken"));
    targets[0].robot = 0;
    THROWS(scene.assign(robots, targets, options), GPCI_ERROR_INVALID_INPUT, "");
}

static void files() {
    const std::string path = "/tmp/gpci-robots-" + std::to_string(getpid()) + ".csv";
    Document document = Document::read("examples/robots/miradas.json");
    const Robots robots = document.robots();
    std::vector<Target> targets = RobotTable::bytes("name,x,y,class,robot\nS,90,9,sky,A1\nT,0,80,,\n").targets(document);
    document.write_targets(path, targets);
    targets = RobotTable::file(path).targets(document);
    CHECK(targets.size() == 2 && targets[0].class_name == "sky" && targets[0].robot == 0);
    CHECK(targets[1].robot == no_robot && targets[1].position.y == 80);

    AssignOptions options;
    options.start = robots.parked();
    const Assignment found = document.scene().assign(robots, targets, options);
    document.write_joints(path, found.configuration, std::vector<std::string>(12, "S"));
    CHECK(found.weight == 2 && RobotTable::file(path).joints(document) == found.configuration);
    document.write_routes(path, found.plan.routes);
    CHECK(RobotTable::file(path).routes(document) == found.plan.routes && remove(path.c_str()) == 0);
    THROWS(RobotTable::file(path).joints(document), GPCI_ERROR_IO, "gpci-robots");

    Scene scene;
    const Robots own = scene.add_robots(row(2));
    Document made(scene);
    made.set_robots(own);
    CHECK(Document::read_bytes(made.to_json()).robots().parked() == own.parked());
}

int main() {
    joints_and_kinematics();
    routes();
    plans_and_assignments();
    files();
}
