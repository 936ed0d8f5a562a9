// Part of gpci.hpp: scenes and their queries.
#ifndef GPCI_SCENE_HPP
#define GPCI_SCENE_HPP

#include "batch.hpp"
#include "movement.hpp"
#include "plan.hpp"
#include "shape.hpp"

namespace gpci {

enum class Method : gpci_method {
    automatic = GPCI_METHOD_AUTO,
    sweep = GPCI_METHOD_SWEEP,
    naive = GPCI_METHOD_NAIVE,
};

enum class InstructionSet : gpci_instruction_set {
    portable = GPCI_INSTRUCTIONS_PORTABLE,
    avx2 = GPCI_INSTRUCTIONS_AVX2,
    avx512 = GPCI_INSTRUCTIONS_AVX512,
};

/// The answer to a question about a collision. The fields of T mean something only if it collides.
template <class T> struct Verdict : T {
    bool collides;
};

/// The properties of a new body.
inline Body default_body() noexcept { return gpci_body_default(); }

/// Shapes placed by poses. It is for one thread at a time: give each thread a copy.
///
/// A query that gives a list has two forms. One returns a new list. The other fills the caller's, and
/// so allocates nothing once that has grown.
class Scene : public detail::Owner<gpci_scene, gpci_scene_free> {
public:
    /// A tolerance of 0 is exact.
    explicit Scene(double tolerance = 0) : Owner(detail::get<gpci_scene *>(gpci_scene_new, tolerance)) {}
    Scene(const Scene &other) : Owner(other.get<gpci_scene *>(gpci_scene_clone)) {}
    Scene(Scene &&) = default;
    /// Takes over a handle from the C API. As a constructor, it would make Scene(0) ambiguous.
    static Scene adopt(gpci_scene *made) { return Scene(made, nullptr); }
    Scene &operator=(const Scene &other) { return *this = Scene(other); }
    Scene &operator=(Scene &&) = default;

    // Settings

    double tolerance() const { return get<double>(gpci_scene_get_tolerance); }
    void set_tolerance(double value) { call(gpci_scene_set_tolerance, value); }
    bool self_intersections() const { return get<bool>(gpci_scene_get_self_intersections); }
    void set_self_intersections(bool on) { call(gpci_scene_set_self_intersections, on); }
    size_t max_records() const { return get<size_t>(gpci_scene_get_max_records); }
    void set_max_records(size_t limit) { call(gpci_scene_set_max_records, limit); }
    InstructionSet instruction_set() const {
        return InstructionSet(get<gpci_instruction_set>(gpci_scene_get_instruction_set));
    }
    void limit_instruction_set(InstructionSet limit) {
        call(gpci_scene_limit_instruction_set, gpci_instruction_set(limit));
    }
    void reserve(size_t records) { call(gpci_scene_reserve, records); }

    // Bodies

    /// Adds a body at the pose (0, 0, 0), and returns its number.
    uint32_t add_body(const Shape &shape) { return ask<uint32_t>(gpci_scene_add_body, shape.handle()); }
    /// Adds all of them or none, and returns the number of the first.
    uint32_t add_bodies(Span<Shape> shapes, Span<Pose> poses, Span<Body> bodies) {
        detail::common_size(shapes.size(), poses.size(), "shapes and poses");
        size_t count = detail::common_size(shapes.size(), bodies.size(), "shapes and bodies");
        std::vector<const gpci_shape *> handles;
        for (const Shape &shape : shapes) handles.push_back(shape.handle());
        return ask<uint32_t>(gpci_scene_add_bodies, handles.data(), poses.data(), bodies.data(), count);
    }
    uint32_t body_count() const { return get<uint32_t>(gpci_scene_get_body_count); }
    Body body(uint32_t number) const { return get<Body>(gpci_scene_get_body, number); }
    std::vector<Body> bodies() const { return detail::copy_out<Body>(gpci_scene_get_bodies, handle()); }
    void set_bodies(Span<Body> bodies, uint32_t first_body = 0) {
        call(gpci_scene_set_bodies, first_body, bodies.data(), bodies.size());
    }

    Shape shape(uint32_t body) const { return Shape(get<gpci_shape *>(gpci_scene_get_shape, body)); }
    void set_shape(uint32_t body, const Shape &shape) { call(gpci_scene_set_shape, body, shape.handle()); }
    /// In the scene's frame: the very doubles on which answers are exact.
    std::vector<Point> placed_vertices(uint32_t body) const {
        return detail::copy_out<Point>(gpci_scene_get_vertices, handle(), body);
    }
    /// In the body's own frame.
    void set_vertices(uint32_t body, Span<Point> vertices) {
        call(gpci_scene_set_vertices, body, vertices.data(), vertices.size());
    }
    void set_margin(uint32_t body, double margin) { call(gpci_scene_set_margin, body, margin); }
    void set_parent(uint32_t body, uint32_t parent) { call(gpci_scene_set_parent, body, parent); }
    void set_mount(uint32_t body, Pose mount) { call(gpci_scene_set_mount, body, mount); }
    void set_group(uint32_t body, uint32_t group) { call(gpci_scene_set_group, body, group); }
    void set_fixed(uint32_t body, bool on) { call(gpci_scene_set_fixed, body, on); }
    void set_enabled(uint32_t body, bool on) { call(gpci_scene_set_enabled, body, on); }
    void set_tag(uint32_t body, uint64_t tag) { call(gpci_scene_set_tag, body, tag); }
    void set_filter(uint32_t body, uint64_t category, uint64_t mask) {
        call(gpci_scene_set_filter, body, category, mask);
    }

    // Poses

    void set_pose(uint32_t body, Pose pose) { call(gpci_scene_set_poses, body, &pose, size_t(1)); }
    void set_poses(Span<Pose> poses, uint32_t first_body = 0) {
        call(gpci_scene_set_poses, first_body, poses.data(), poses.size());
    }
    std::vector<Pose> poses() const { return detail::copy_out<Pose>(gpci_scene_get_poses, handle()); }
    Pose world_pose(uint32_t body) const { return get<Pose>(gpci_scene_get_world_pose, body); }

    // Robots

    /// Adds a body for each joint, parked: for all of the robots or none.
    Robots add_robots(Span<Robot> robots) {
        detail::RobotTables tables(robots);
        return Robots(ask<gpci_robots *>(gpci_scene_add_robots, tables.robots.data(), tables.robots.size(),
                                         tables.joints.data(), tables.joints.size()));
    }
    void set_joints(const Robots &robots, Span<double> configuration) {
        call(gpci_scene_set_joints, robots.handle(), configuration.data(), configuration.size());
    }
    void set_robot_joints(const Robots &robots, uint32_t robot, Span<double> values) {
        call(gpci_scene_set_robot_joints, robots.handle(), robot, values.data(), values.size());
    }
    std::vector<double> joints(const Robots &robots) const {
        return detail::copy_out<double>(gpci_scene_get_joints, handle(), robots.handle());
    }
    std::vector<Point> tips(const Robots &robots) const {
        return detail::copy_out<Point>(gpci_scene_get_tips, handle(), robots.handle());
    }
    /// Configurations in joint values as poses, for any batch with robots.batch_options().
    GPCI_ANSWER std::vector<Pose> joint_poses(const Robots &robots, Span<double> configurations) const {
        std::vector<Pose> out(configurations.size());
        get<size_t>(gpci_scene_get_joint_poses, robots.handle(), configurations.data(), out.size(),
                    out.data(), out.size());
        return out;
    }

    /// May one robot go from its present values to `to`, while the others stand or follow `others`?
    GPCI_ANSWER
    Verdict<Contact> trial_move(const Robots &robots, uint32_t robot, Span<double> to,
                                const Movement &others = Movement()) {
        return verdict<Contact>(gpci_scene_trial_move, robots.handle(), robot, to.data(), to.size(),
                                others.handle());
    }
    /// Routes from one clear configuration to another, proved clear. Look at the plan's `stuck`.
    GPCI_ANSWER
    Plan plan(const Robots &robots, Span<double> from, Span<double> to, const PlanOptions &options = {}) {
        return detail::plan(handle(), robots, from, to, options);
    }
    /// The targets of the greatest total weight, with no collision. With a start, the routes too.
    GPCI_ANSWER
    Assignment assign(const Robots &robots, Span<Target> targets, const AssignOptions &options = {}) {
        return detail::assign(handle(), robots, targets, options);
    }

    // Collisions and gaps

    GPCI_ANSWER bool collides() { return ask<bool>(gpci_scene_collides); }
    /// Whether the body or its descendants would collide if it had this pose. Nothing moves.
    GPCI_ANSWER bool would_collide(uint32_t body, Pose pose) {
        return ask<bool>(gpci_scene_would_collide, body, pose);
    }
    void collisions(Pairs &out) { call(gpci_scene_collisions, out.handle()); }
    GPCI_ANSWER Pairs collisions() { return list<Pairs>(gpci_scene_collisions); }
    /// A translation of b that frees it from a.
    GPCI_ANSWER Verdict<Penetration> penetration(uint32_t a, uint32_t b) {
        return verdict<Penetration>(gpci_scene_penetration, a, b);
    }
    /// The least gap of any two bodies: infinite, if no two are tested against each other.
    GPCI_ANSWER Gap clearance() { return ask<Gap>(gpci_scene_clearance); }
    GPCI_ANSWER Gap gap(uint32_t a, uint32_t b) { return ask<Gap>(gpci_scene_gap, a, b); }
    void gaps_within(double distance, Gaps &out) { call(gpci_scene_gaps_within, distance, out.handle()); }
    GPCI_ANSWER Gaps gaps_within(double distance) { return list<Gaps>(gpci_scene_gaps_within, distance); }

    // Outlines and probes

    /// Where edges meet. This is no collision check: it sees neither margins nor a body inside another.
    void intersect(Intersections &out, Method method = Method::automatic) {
        call(gpci_scene_intersect, gpci_method(method), out.handle());
    }
    GPCI_ANSWER Intersections intersect(Method method = Method::automatic) {
        return list<Intersections>(gpci_scene_intersect, gpci_method(method));
    }
    void meeting_points(MeetingPoints &out, Method method = Method::automatic) {
        call(gpci_scene_meeting_points, gpci_method(method), out.handle());
    }
    GPCI_ANSWER MeetingPoints meeting_points(Method method = Method::automatic) {
        return list<MeetingPoints>(gpci_scene_meeting_points, gpci_method(method));
    }
    GPCI_ANSWER std::vector<uint32_t> bodies_at(Point point, uint64_t mask = all_categories) {
        return detail::copy_out<uint32_t>(gpci_scene_bodies_at, handle(), point, mask);
    }
    GPCI_ANSWER Verdict<SegmentHit> first_hit(Point from, Point to, uint64_t mask = all_categories) {
        return verdict<SegmentHit>(gpci_scene_first_hit, from, to, mask);
    }

    // Movements

    /// If it does not collide, that is a proof for every instant.
    GPCI_ANSWER Verdict<Contact> first_contact(const Movement &movement) {
        return verdict<Contact>(gpci_scene_first_contact, movement.handle());
    }
    /// From one configuration at time 0 to another at time 1. `rest` gives settings and other paths.
    GPCI_ANSWER
    Verdict<Contact> first_contact_between(Span<Pose> from, Span<Pose> to,
                                           const Movement &rest = Movement(), uint32_t first_body = 0) {
        size_t count = detail::common_size(from.size(), to.size(), "from and to");
        return verdict<Contact>(gpci_scene_first_contact_between, rest.handle(), first_body,
                                from.data(), to.data(), count);
    }
    GPCI_ANSWER TimedGap least_clearance(const Movement &movement) {
        return ask<TimedGap>(gpci_scene_least_clearance, movement.handle());
    }
    void contacts(const Movement &movement, Contacts &out) {
        call(gpci_scene_contacts, movement.handle(), out.handle());
    }
    GPCI_ANSWER Contacts contacts(const Movement &movement) {
        return list<Contacts>(gpci_scene_contacts, movement.handle());
    }

    /// The first contact of the bodies that `trial` names and of their descendants, while the rest follow
    /// `others` or stand. Keep one `others` from trial to trial, so that its index is reused.
    GPCI_ANSWER Verdict<Contact> try_move(const Movement &trial, const Movement &others = Movement()) {
        return verdict<Contact>(gpci_scene_try_move, trial.handle(), others.handle());
    }

    // One long movement, on the options' threads and with their progress. Their range is not used.

    GPCI_ANSWER Verdict<Contact> first_contact_with(const Movement &movement, const BatchOptions &options) {
        Verdict<Contact> out{};
        detail::BatchCall run(options);
        run.finish(gpci_scene_first_contact_with(handle(), movement.handle(), run.options(), &out.collides, &out));
        return out;
    }
    GPCI_ANSWER TimedGap least_clearance_with(const Movement &movement, const BatchOptions &options) {
        TimedGap out{};
        detail::BatchCall run(options);
        run.finish(gpci_scene_least_clearance_with(handle(), movement.handle(), run.options(), &out));
        return out;
    }
    void contacts_with(const Movement &movement, const BatchOptions &options, Contacts &out) {
        detail::BatchCall run(options);
        run.finish(gpci_scene_contacts_with(handle(), movement.handle(), run.options(), out.handle()));
    }

    // Batches: `poses` holds one configuration after another. The scene is left as it was.

    GPCI_ANSWER std::vector<bool> collides_batch(Span<Pose> poses, const BatchOptions &options = {}) {
        size_t count = count_of(poses, options);
        std::unique_ptr<bool[]> out(new bool[count]);
        detail::BatchCall batch(options);
        batch.finish(gpci_scene_collides_batch(handle(), poses.data(), count, batch.options(), out.get()));
        return std::vector<bool>(out.get(), out.get() + count);
    }
    GPCI_ANSWER std::vector<Gap> clearance_batch(Span<Pose> poses, const BatchOptions &options = {}) {
        std::vector<Gap> out(count_of(poses, options));
        detail::BatchCall batch(options);
        batch.finish(
            gpci_scene_clearance_batch(handle(), poses.data(), out.size(), batch.options(), out.data()));
        return out;
    }
    void collisions_batch(Span<Pose> poses, Pairs &out, const BatchOptions &options = {}) {
        detail::BatchCall batch(options);
        batch.finish(gpci_scene_collisions_batch(handle(), poses.data(), count_of(poses, options),
                                                 batch.options(), out.handle()));
    }
    GPCI_ANSWER Pairs collisions_batch(Span<Pose> poses, const BatchOptions &options = {}) {
        Pairs out;
        collisions_batch(poses, out, options);
        return out;
    }
    void intersect_batch(Span<Pose> poses, Intersections &out, Method method = Method::automatic,
                         const BatchOptions &options = {}) {
        detail::BatchCall batch(options);
        batch.finish(gpci_scene_intersect_batch(handle(), gpci_method(method), poses.data(),
                                                count_of(poses, options), batch.options(), out.handle()));
    }
    GPCI_ANSWER
    Intersections intersect_batch(Span<Pose> poses, Method method = Method::automatic,
                                  const BatchOptions &options = {}) {
        Intersections out;
        intersect_batch(poses, out, method, options);
        return out;
    }
    /// first_contact_between() each configuration of `from` and the same one of `to`.
    GPCI_ANSWER
    std::vector<Verdict<Contact>> first_contact_batch(Span<Pose> from, Span<Pose> to,
                                                      const Movement &rest = Movement(),
                                                      const BatchOptions &options = {}) {
        detail::common_size(from.size(), to.size(), "from and to");
        return verdicts(count_of(from, options), options, gpci_scene_first_contact_batch,
                        rest.handle(), from.data(), to.data());
    }
    GPCI_ANSWER
    std::vector<Verdict<Contact>> first_contact_of_each(Span<Movement> movements,
                                                        const BatchOptions &options = {}) {
        std::vector<const gpci_movement *> handles;
        for (const Movement &movement : movements) handles.push_back(movement.handle());
        return verdicts(handles.size(), options, gpci_scene_first_contact_of_each, handles.data());
    }

private:
    Scene(gpci_scene *made, std::nullptr_t) : Owner(made) {}

    template <class Function, class... Args> void call(Function function, Args... args) {
        detail::check(function(handle(), args...));
    }
    template <class T, class Function, class... Args> T get(Function function, Args... args) const {
        return detail::get<T>(function, handle(), args...);
    }
    template <class T, class Function, class... Args> T ask(Function function, Args... args) {
        return detail::get<T>(function, handle(), args...);
    }
    template <class List, class Function, class... Args> List list(Function function, Args... args) {
        List out;
        call(function, args..., out.handle());
        return out;
    }
    template <class T, class Function, class... Args> Verdict<T> verdict(Function function, Args... args) {
        Verdict<T> out{};
        call(function, args..., &out.collides, static_cast<T *>(&out));
        return out;
    }
    template <class Function, class... Args>
    std::vector<Verdict<Contact>> verdicts(size_t count, const BatchOptions &options, Function function,
                                           Args... args) {
        std::unique_ptr<bool[]> collides(new bool[count]);
        std::vector<Contact> found(count);
        detail::BatchCall batch(options);
        batch.finish(function(handle(), args..., count, batch.options(), collides.get(), found.data()));
        std::vector<Verdict<Contact>> out(count);
        for (size_t index = 0; index < count; index++) {
            static_cast<Contact &>(out[index]) = found[index];
            out[index].collides = collides[index];
        }
        return out;
    }
    size_t count_of(Span<Pose> poses, const BatchOptions &options) const {
        return detail::configurations(poses.size(), options, body_count());
    }
};

}  // namespace gpci

#endif
