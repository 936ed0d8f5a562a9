// Every call of gpci.hpp, on cases whose answers are plain to see.
#include <gpci.hpp>
#include <type_traits>
#include <utility>

#include "check.h"

using namespace gpci;

static_assert(std::is_nothrow_move_constructible<Scene>::value, "vectors move scenes");

static const Point square[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}};
static const std::vector<Pose> apart = {{0, 0, 0}, {5, 0, 0}}, crossed = {{0, 0, 0}, {1.5, 1, 0}};

static Scene two_squares(const std::vector<Pose> &poses) {
    Shape shape = Shape::polygon(square);
    Scene scene;
    scene.add_bodies({shape, shape}, poses, {default_body(), default_body()});
    return scene;
}

static void shapes() {
    Shape solid = Shape::polygon(square);
    CHECK(solid.report().area == 4 && solid.vertices().size() == 4);
    CHECK(Shape::from_rings(solid.vertices(), solid.rings()).report().is_convex);
    CHECK(Shape::empty().rings().empty() && Shape::point({1, 2}).vertices()[0].y == 2);
    CHECK(Shape::polyline(std::vector<Point>(40, Point{1, 1})).vertices().size() == 40);
    CLOSE(solid.clip_segment({-2, 1}, {2, 1}).at(0).start, 0.5);
    Intersections faults;
    Shape::polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}}).report(faults);
    CHECK(faults.size() == 1);
    CHECK(segments_test({0, 0}, {2, 0}, {1, 0}, {1, 1}) == SegmentContact::end_point);
    THROWS(Shape::polygon({{0, 0}, {1, 0}, {NAN, 1}}), GPCI_ERROR_INVALID_INPUT, "vertex 2");
}

static void outlines() {
    Outline box(Shape::polygon(square));
    Offset grown = box.offset(1);
    CHECK(grown.vertices().size() == 8 && grown.sources().size() == 8 && grown.rings().size() == 1);
    CHECK(Outline(grown).vertices().size() == 8);
    grown.set_join(Join::mitre);
    box.offset(1, grown);
    CHECK(fabs(grown.flatten(1e-6).report().area - 16) < 1e-4);
    grown.set_side(Side::left);
    Outline::path({{{0, 0}, 0}, {{4, 0}, 0}}).offset(1, grown);
    CLOSE(grown.vertices()[0].point.y, 1);
    ArcVertex half = arc_vertex_around({1, 0}, {-1, 0}, {0, 0}, Turn::counter_clockwise);
    CLOSE(Outline::polygon({half, {{-1, 0}, 0}}).vertices()[0].bulge, 1);
    Outline disc = Outline::circle({0, 0}, 1).placed({3, 0, 0});
    double area = Outline::from_rings(disc.vertices(), disc.rings()).flatten(1e-3).report().area;
    CHECK(3.1415 < area && area < 3.15);
}

static void bodies_and_settings() {
    Scene scene = two_squares(apart);
    uint32_t pin = scene.add_body(Shape::empty());
    scene.set_shape(pin, Shape::point({0, 0}));
    scene.set_vertices(pin, {{1, 0}});
    scene.set_parent(pin, 1);
    scene.set_mount(pin, {0, 3, 0});
    scene.set_pose(pin, {0, 1, 0});
    scene.set_margin(pin, 0.5);
    scene.set_group(pin, 4);
    scene.set_filter(pin, 2, 3);
    scene.set_tag(pin, 77);
    scene.set_enabled(pin, false);
    scene.set_fixed(0, true);
    Body body = scene.body(pin);
    CHECK(body.margin == 0.5 && body.group == 4 && body.category == 2 && body.mask == 3);
    CHECK(body.tag == 77 && !body.is_enabled && scene.bodies()[0].is_fixed);
    CHECK(scene.world_pose(pin).y == 4 && scene.placed_vertices(pin)[0].x == 6);
    CHECK(scene.shape(pin).vertices()[0].x == 1 && scene.body_count() == 3);
    scene.set_bodies({default_body()}, pin);
    CHECK(scene.body(pin).parent == no_body);

    scene.set_tolerance(0.25);
    scene.set_self_intersections(true);
    scene.set_max_records(9);
    scene.limit_instruction_set(InstructionSet::portable);
    scene.reserve(9);
    Scene copy;
    copy = scene;
    scene.set_poses(crossed);
    CHECK(copy.tolerance() == 0.25 && copy.self_intersections() && copy.max_records() == 9);
    CHECK(copy.instruction_set() == InstructionSet::portable && copy.poses()[1].x == 5);
    Scene heir = std::move(copy);
    THROWS(copy.collides(), GPCI_ERROR_NULL_POINTER, "scene");
}

static void queries() {
    Scene scene = two_squares(apart);
    CHECK(!scene.collides() && scene.would_collide(1, crossed[1]) && scene.collisions().empty());
    CHECK(scene.clearance().gap == 3 && scene.gap(1, 0).gap == 3 && scene.gaps_within(4).size() == 1);
    CHECK(scene.bodies_at({6, 1}) == std::vector<uint32_t>{1} && !scene.penetration(0, 1).collides);
    Verdict<SegmentHit> hit = scene.first_hit({9, 1}, {1, 1});
    CHECK(hit.collides && hit.body == 1 && !scene.first_hit({9, 1}, {1, 1}, 2).collides);

    scene.set_poses(crossed);
    CLOSE(scene.penetration(0, 1).depth, 0.5);
    size_t crossings = 0;
    for (const Intersection &record : scene.intersect(Method::sweep)) {
        crossings += strcmp(type_name(record), "x_intersection") == 0;
    }
    CHECK(crossings == 2 && scene.meeting_points().size() == 2);

    Pairs pairs;
    Gaps gaps;
    Intersections records;
    MeetingPoints points;
    pairs.reserve(4);
    gaps.reserve(4);
    records.reserve(4);
    points.reserve(4);
    THROWS(pairs.empty(), GPCI_ERROR_NO_RESULT, "no result");
    scene.collisions(pairs);
    scene.gaps_within(0, gaps);
    scene.intersect(records);
    scene.meeting_points(points);
    CHECK(pairs[0].b == 1 && gaps[0].collides && records.counts().edges == 8);
    CHECK(points.bodies(1).size() == 2);
    THROWS(points.bodies(2), GPCI_ERROR_INVALID_INPUT, "no part 2");
}

// Later results take the place of any memory that the temporaries gave back.
static void temporaries() {
    Scene scene = two_squares(crossed), other = two_squares(apart);
    const Gap &gap = scene.gaps_within(9)[0];
    const Gaps later = other.gaps_within(9);
    CHECK(gap.collides && gap.gap <= 0 && later[0].gap == 3);
    static_assert(std::is_same<decltype(scene.collisions()[0]), Pair>::value, "it is a copy");

    Span<Pose> copy;
    {
        const Span<Pose> poses = scene.poses();
        copy = poses;
    }
    const std::vector<Pose> others = other.poses();
    CHECK(copy.size() == 2 && copy[1].x == 1.5 && copy[0].x == 0 && others[1].x == 5);
    CHECK(Span<Pose>(others).data() == others.data());
}

static void movements() {
    Scene scene = two_squares(apart);
    std::vector<Movement> both(2);
    Movement &movement = both[1];
    movement.set_resolution(1e-6);
    movement.set_path(1, {{0, {5, 0, 0}}, {10, {-5, 0, 0}}});
    Verdict<Contact> first = scene.first_contact(movement);
    CHECK(first.collides && 2.9999 < first.time && first.time <= 3);
    Contacts contacts;
    contacts.reserve(1);
    scene.contacts(movement, contacts);
    CHECK(contacts.size() == 1 && scene.contacts(movement)[0].b == 1);
    std::vector<Verdict<Contact>> each = scene.first_contact_of_each(both);
    CHECK(!each[0].collides && each[1].collides && each[1].time == first.time);

    movement.set_paths({1}, {2}, {{0, {5, 0, 0}}, {1, {4, 0, 0}}});
    movement.set_deviation(0, 0.5, 0);
    movement.set_deviations({1}, {0.25}, {0.0});
    CHECK(movement.tracks().size() == 2 && movement.waypoints()[1].pose.x == 4);
    CHECK(fabs(scene.least_clearance(movement).gap.gap - 1.25) < 1e-5);
    movement.clear_paths();
    CHECK(movement.waypoints().empty());

    Movement parting;
    parting.set_between(crossed, {{0, 0, 0}, {5, 1, 0}});
    CHECK(scene.first_contact(parting).collides && scene.first_contact_between(apart, crossed).collides);
    parting.set_may_part(true);
    CHECK(!scene.first_contact(parting).collides);
    CHECK(!scene.try_move(parting).collides);

    Movement closing;
    Contacts found;
    BatchOptions watched;
    size_t left = 1;
    closing.set_between(apart, crossed);
    watched.threads = 2;
    watched.progress = [&left](size_t done, size_t total) {
        left = total - done;
        return true;
    };
    CHECK(scene.first_contact_with(closing, watched).time == scene.first_contact(closing).time && left == 0);
    scene.contacts_with(closing, watched, found);
    CHECK(found.size() == 1 && scene.least_clearance_with(closing, watched).gap.collides);
    watched.progress = [](size_t, size_t) { return false; };
    THROWS(scene.first_contact_with(closing, watched), GPCI_ERROR_CANCELLED, "cancelled");
    CHECK(scene.try_move(closing, parting).collides);
    closing.clear();
    CHECK(closing.tracks().empty());

    parting.set_budget(0);
    THROWS(scene.first_contact(parting), GPCI_ERROR_BUDGET_SPENT, "budget");
    THROWS(parting.set_between(apart, {}), GPCI_ERROR_INVALID_INPUT, "differ in length");
}

static void batches() {
    Scene scene = two_squares(apart);
    std::vector<Pose> poses = {apart[1], crossed[1], apart[1]};
    BatchOptions second;
    second.first_body = 1;
    second.threads = 2;
    CHECK((scene.collides_batch(poses, second) == std::vector<bool>{false, true, false}));
    CHECK(scene.clearance_batch(poses, second)[2].gap == 3 && scene.collides_batch({}).empty());
    Pairs pairs = scene.collisions_batch(poses, second);
    Intersections records = scene.intersect_batch(poses, Method::naive, second);
    CHECK(pairs.of(0).empty() && pairs.of(1).size() == 1 && records.of(1).size() == 2);
    CHECK(scene.first_contact_batch(apart, crossed).at(0).collides);
    THROWS(scene.collides_batch(poses), GPCI_ERROR_INVALID_INPUT, "whole configurations");

    second.progress = [](size_t, size_t) { return false; };
    THROWS(scene.collides_batch(poses, second), GPCI_ERROR_CANCELLED, "cancelled");
    second.progress = [](size_t, size_t) -> bool { throw Error(-1, "mine"); };
    THROWS(scene.collides_batch(poses, second), -1, "mine");
    CHECK(!scene.collides());
}

static void moving_polygons() {
    std::vector<Point> still(4, Point{0, 0});
    MovingPoint walker = {{-3, 1}, {1, 0}};
    Heights level = {0, 1, 0, 0.5, 0}, above = {0, 1, 0, 5, 0};
    CHECK(fabs(moving_polygon_intervals(square, still, walker, 9, 1e-6).at(0).start - 3) < 1e-5);
    CHECK(fabs(translating_polygon_intervals(square, {-1, 0}, walker, 9, 1e-6).at(0).end - 2.5) < 1e-5);
    CHECK(moving_polygon_detect(square, still, walker, 9, 1e-6));
    CHECK(!translating_polygon_detect(square, {1, 0}, walker, 9, 1e-6));
    CHECK(moving_prism_intervals(square, still, walker, level, 9, 1e-6).size() == 1);
    CHECK(!moving_prism_detect(square, still, walker, above, 9, 1e-6));
    CHECK(polygon_containment(square, {1, 1}) == Containment::inside);
    CHECK(segments_close({0, 0}, {1, 0}, {0, 1}, {1, 1}, 1.5));
    CHECK(polygon_check_form(square).defect == GPCI_DEFECT_NONE);
}

static void the_caller_s_slips_and_stops() {
    Scene scene = two_squares(crossed);
    scene.add_bodies({Shape::polygon(square)}, {Pose{}}, {Body{}});
    THROWS(scene.collides(), GPCI_ERROR_INVALID_INPUT, "body 2 was given a gpci_body of zeros");

    scene = two_squares(crossed);
    set_interrupt_check([] { return true; });
    THROWS(scene.collides_batch(apart), GPCI_ERROR_CANCELLED, "cancelled");
    set_interrupt_check(nullptr);
    CHECK(!scene.collides_batch(apart)[0] && scene.collides());
}

int main() {
    CHECK(strcmp(version(), GPCI_VERSION_STRING) == 0 && version_number() == GPCI_VERSION_NUMBER);
    CHECK(abi_version() == GPCI_ABI_VERSION);
    shapes();
    outlines();
    bodies_and_settings();
    queries();
    temporaries();
    movements();
    batches();
    moving_polygons();
    the_caller_s_slips_and_stops();
}
