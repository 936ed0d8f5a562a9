// Only compiled. The lines that end in "// warns" must draw a warning, and no others.
#include <gpci.hpp>

using namespace gpci;

void dropped_answers(Scene &scene, const Movement &movement, const Robots &robots, const Outline &outline) {
    scene.collides();                                  // warns
    scene.would_collide(0, {0, 0, 0});                 // warns
    scene.clearance();                                 // warns
    scene.collisions();                                // warns
    scene.first_contact(movement);                     // warns
    scene.first_contact_between({}, {});               // warns
    scene.collides_batch({});                          // warns
    scene.trial_move(robots, 0, {1, 2});               // warns
    scene.plan(robots, {}, {});                        // warns
    scene.assign(robots, {});                          // warns
    outline.offset(1);                                 // warns
    segments_close({0, 0}, {1, 0}, {0, 1}, {1, 1}, 2); // warns
    (void)scene.collides();
    scene.add_body(Shape::empty());
}

double pointers_into_temporaries(Scene &scene) {
    const Intersection *first = scene.intersect().begin(); // warns
    const Gap *last = scene.gaps_within(1).end();          // warns
    const Pairs kept = scene.collisions();
    double sum = first->point.x + last[-1].gap + kept.begin()->a;
    for (const Gap &gap : scene.gaps_within(1)) sum += gap.gap;
    return sum + scene.collisions()[0].b;
}

#ifdef __cpp_lib_span
size_t standard_spans(Scene &scene, std::span<Pose> some, std::span<const Pose, 2> two, const Pairs &pairs) {
    scene.set_poses(some);
    scene.set_poses(two);
    const std::span<const Pair> all = pairs, part = pairs.of(0);
    return all.size() + part.size();
}
#endif
