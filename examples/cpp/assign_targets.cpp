// One step of an instrument's control system: assign targets to twelve probe arms by trial poses, park
// the rest, check the configuration, then prove the movement to it.
//
//   assign_targets [examples/miradas.json]
//
// The arm's dimensions are made up to fit the published description of MIRADAS. Lengths are millimetres.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <gpci.hpp>
#include <numeric>
#include <vector>

namespace {

const uint32_t arm_count = 12;
const double pi = 3.14159265358979323846;
const double pivot_radius = 260;
const double park_radius = 150;
const double longest_reach = 250;
const double guard = 0.5;

double bearing(uint32_t arm) { return 2 * pi * arm / arm_count; }

gpci::Point on_bearing(uint32_t arm, double radius) {
    return {radius * std::cos(bearing(arm)), radius * std::sin(bearing(arm))};
}

double reach(uint32_t arm, gpci::Point target) {
    gpci::Point pivot = on_bearing(arm, pivot_radius);
    return std::hypot(target.x - pivot.x, target.y - pivot.y);
}

// The arm slides through its pivot, with its mirror on the target. Angles are never wrapped by the
// library, so this one is kept near the parked angle: otherwise the arm would go the long way round.
gpci::Pose pose_for(uint32_t arm, gpci::Point target) {
    gpci::Point pivot = on_bearing(arm, pivot_radius);
    double inwards = bearing(arm) + pi;
    double angle = std::atan2(target.y - pivot.y, target.x - pivot.x);
    return {target.x, target.y, inwards + std::remainder(angle - inwards, 2 * pi)};
}

// The arms come from the very file that the command checks. A strict reading assumes nothing.
gpci::Scene parked_arms(const char *file) {
    gpci::ReadOptions options;
    options.strict = true;
    gpci::Scene scene = gpci::Document::read(file, options).scene();
    for (uint32_t arm = 0; arm < arm_count; arm++) {
        scene.set_margin(arm, guard);
        scene.set_pose(arm, pose_for(arm, on_bearing(arm, park_radius)));
    }
    return scene;
}

// Each target, best first, takes the nearest free arm that can reach it without a collision. An arm
// that gets none stays parked.
void assign(gpci::Scene &scene, const std::vector<gpci::Point> &targets) {
    std::vector<uint32_t> free_arms(arm_count);
    std::iota(free_arms.begin(), free_arms.end(), 0u);
    for (gpci::Point target : targets) {
        std::sort(free_arms.begin(), free_arms.end(),
                  [&](uint32_t a, uint32_t b) { return reach(a, target) < reach(b, target); });
        auto chosen = std::find_if(free_arms.begin(), free_arms.end(), [&](uint32_t arm) {
            return reach(arm, target) <= longest_reach &&
                   !scene.would_collide(arm, pose_for(arm, target));
        });
        std::printf("target (%4.0f, %4.0f): ", target.x, target.y);
        if (chosen == free_arms.end()) {
            std::printf("no arm is free to reach it\n");
            continue;
        }
        std::printf("arm %u\n", *chosen);
        scene.set_pose(*chosen, pose_for(*chosen, target));
        free_arms.erase(chosen);
    }
    std::sort(free_arms.begin(), free_arms.end());
    for (uint32_t arm : free_arms) std::printf("arm %u stays parked\n", arm);
}

bool configuration_is_clear(gpci::Scene &scene) {
    for (const gpci::Pair &pair : scene.collisions()) {
        std::printf("arms %u and %u collide\n", pair.a, pair.b);
    }
    gpci::Gap least = scene.clearance();
    std::printf("the least gap is %.3f mm, between arms %u and %u\n", least.gap, least.a, least.b);
    return !least.collides;
}

bool movement_is_clear(gpci::Scene &scene, const std::vector<gpci::Pose> &from) {
    gpci::Movement movement;
    movement.set_between(from, scene.poses());
    // The proof covers any motion within the servos' following error.
    for (uint32_t arm = 0; arm < arm_count; arm++) movement.set_deviation(arm, 0.05, 1e-4);

    gpci::Verdict<gpci::Contact> first = scene.first_contact(movement);
    if (first.collides) {
        std::printf("arms %u and %u would touch at time %.4f\n", first.a, first.b, first.time);
        return false;
    }
    std::printf("the movement is proved clear, by %.3f mm\n", scene.least_clearance(movement).gap.gap);
    return true;
}

}  // namespace

int main(int count, char **arguments) {
    try {
        gpci::Scene scene = parked_arms(count > 1 ? arguments[1] : "examples/miradas.json");
        std::vector<gpci::Pose> parked = scene.poses();
        assign(scene, {{62, 8}, {64, 10}, {-20, 71}, {-88, -15}, {15, -95}, {48, 77}, {-51, -60},
                       {101, -42}, {-70, 52}, {90, 31}});
        return configuration_is_clear(scene) && movement_is_clear(scene, parked) ? 0 : 1;
    } catch (const gpci::Error &error) {
        // No answer is not "clear": nothing may move.
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
