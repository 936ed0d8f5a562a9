// One step of an instrument's control system: assign targets to twelve probe arms, and get routes to
// them that are proved clear.
//
//   assign_targets [examples/robots/miradas.json]
//
// The targets are made up. They are in the focal plane, in millimetres.
#include <cstdio>
#include <gpci.hpp>
#include <vector>

namespace {

void report(const gpci::Robots &arms, const std::vector<gpci::Target> &targets, const gpci::Assignment &best) {
    for (size_t arm = 0; arm < arms.size(); arm++) {
        if (best.targets[arm] == gpci::no_target) {
            std::printf("%s is idle\n", arms[arm].name);
        } else {
            std::printf("%s takes %s\n", arms[arm].name, targets[best.targets[arm]].name.c_str());
        }
    }
    for (const gpci::LeftOut &left : best.left_out) {
        std::printf("%s is left out: %s\n", targets[left.target].name.c_str(), left.explanation.c_str());
    }
    std::printf("the weight is %g, and no assignment has more than %g\n", best.weight, best.bound);
}

}  // namespace

int main(int count, char **arguments) {
    try {
        // The arms come from the very file that the command checks. A strict reading assumes nothing.
        gpci::ReadOptions reading;
        reading.strict = true;
        const gpci::Document instrument =
            gpci::Document::read(count > 1 ? arguments[1] : "examples/robots/miradas.json", reading);
        gpci::Scene scene = instrument.scene();
        const gpci::Robots arms = instrument.robots();
        const std::vector<gpci::Target> targets = {
            {{122, -2}, 1, "T1"},  {{124, 0}, 3, "T2"},   {{-20, 71}, 2, "T3"},  {{-88, -15}, 2, "T4"},
            {{15, -95}, 1, "T5"},  {{48, 77}, 5, "T6"},   {{-51, -60}, 2, "T7"}, {{71, -42}, 1, "T8"},
            {{-70, 52}, 3, "T9"},  {{60, 31}, 2, "T10"}};

        // With a start, only targets that are really reached are assigned, and the routes come too.
        gpci::AssignOptions options;
        options.start = arms.parked();
        const gpci::Assignment best = scene.assign(arms, targets, options);
        report(arms, targets, best);

        // best.plan.routes is what the motors get: for each arm, rows of time, turn and slide.
        // Every proof covers the lag that the file gives the servos.
        gpci::Movement movement;
        movement.set_routes(arms, best.plan.routes);
        std::printf("the routes take %.1f s, and are proved clear by %.3f mm\n", best.plan.duration,
                    scene.least_clearance(movement).gap.gap);
        return 0;
    } catch (const gpci::Error &error) {
        // No answer is not "clear": nothing may move.
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
