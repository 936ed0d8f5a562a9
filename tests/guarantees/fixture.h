/* Good arguments of every type, and a digest of all that a failed call must leave as it was.
   Each thread has its own. */
#include "../../c-tests/robots.h"

/* Enough bodies for the scene to keep them in a tree. Every array has ITEMS items. */
enum { BODIES = 70, ITEMS = 4, ROOM = 4096 };

static __thread gpci_scene *good_gpci_scene;
static __thread gpci_shape *good_gpci_shape;
static __thread gpci_outline *good_gpci_outline;
static __thread gpci_movement *good_gpci_movement;
static __thread gpci_offset *good_gpci_offset;
static __thread gpci_intersections *good_gpci_intersections;
static __thread gpci_meeting_points *good_gpci_meeting_points;
static __thread gpci_pairs *good_gpci_pairs;
static __thread gpci_gaps *good_gpci_gaps;
static __thread gpci_contacts *good_gpci_contacts;
static __thread gpci_drawing *good_gpci_drawing;
static __thread gpci_robots *good_gpci_robots;
static __thread gpci_solutions *good_gpci_solutions;

/* A dart, which is not convex. */
static const gpci_point good_gpci_point[ITEMS] = {{1, 0}, {0, 1}, {-1, 0}, {0, 0.5}};
static const gpci_arc_vertex good_gpci_arc_vertex[ITEMS] = {
    {{0, 0}, 0.5}, {{2, 0}, 0}, {{2, 2}, -0.25}, {{0, 2}, 0}};
static const gpci_ring good_gpci_ring[ITEMS] = {
    {GPCI_RING_POINT, 1}, {GPCI_RING_POINT, 1}, {GPCI_RING_POINT, 1}, {GPCI_RING_POINT, 1}};
static const gpci_pose good_gpci_pose[ITEMS] = {{0, 0, 0}, {1, 0, 1}, {0, 1, 2}, {-9, -9, 3}};
static const gpci_waypoint good_gpci_waypoint[ITEMS] = {
    {0, {0, 0, 0}}, {1, {1, 0, 1}}, {2, {0, 1, 2}}, {3, {-9, -9, 3}}};
static const double good_double[ITEMS] = {0, 0.5, 0.25, 1};
static const uint32_t good_uint32_t[ITEMS] = {0, 1, 2, 3};
static const uint32_t good_lengths[ITEMS] = {1, 0, 2, 1};
#define GOOD_BODY(parent) {{1, 0, 1}, 0.5, 1, UINT64_MAX, 7, parent, GPCI_NO_GROUP, false, true}
static const gpci_body good_gpci_body[ITEMS] = {GOOD_BODY(GPCI_NO_BODY), GOOD_BODY(0), GOOD_BODY(1),
                                                GOOD_BODY(0)};
static const gpci_robot good_gpci_robot[ITEMS] = {{"a", "m", {0, 50, 1}, {1, 0}, 1},
                                                  {NULL, NULL, {9, 50, 1}, {1, 0}, 1},
                                                  {"c", "m", {18, 50, 1}, {1, 0}, 1},
                                                  {"d", "n", {27, 50, 1}, {1, 0}, 1}};
static __thread gpci_joint good_gpci_joint[ITEMS];
static const double good_to[ITEMS] = {2, 0.5, 0.25, 1.5};
static const double good_routes[6] = {0, 0.5, 0.25, 0, 1, 1};
static const uint32_t good_route_lengths[2] = {1, 1};
static const char good_char[] = "<a>\xff";
static const gpci_target good_gpci_target[ITEMS] = {{{-5, -5}, 2, "a", NULL, "sky", 0, false},
                                                    {{-5, -6}, 3, NULL, NULL, NULL, 0, false},
                                                    {{500, 0}, 1, "c", NULL, NULL, 0, false},
                                                    {{9, -50}, 1, "d", "red", NULL, 1, true}};
static const uint32_t good_taken[ITEMS] = {GPCI_NO_TARGET, GPCI_NO_TARGET};
#define GOOD_LEFT_OUT(target, reason) {"", good_uint32_t, 2, good_uint32_t, 1, target, GPCI_LEFT_##reason}
static const gpci_left_out good_gpci_left_out[ITEMS] = {GOOD_LEFT_OUT(0, BLOCKED), GOOD_LEFT_OUT(1, GIVEN_UP),
                                                        GOOD_LEFT_OUT(2, OUT_OF_REACH), GOOD_LEFT_OUT(3, NO_ROUTE)};
#define GOOD_STUCK(robot) {"", good_uint32_t, 2, robot, GPCI_STUCK_WALLED_IN}
static const gpci_stuck good_gpci_stuck[ITEMS] = {GOOD_STUCK(0), GOOD_STUCK(1), GOOD_STUCK(0), GOOD_STUCK(1)};
static const gpci_fibre good_fibre = {"red", 1};
static const gpci_demand good_demand = {"sky", 1};
static const gpci_plan_options good_gpci_plan_options[1] = {
    {sizeof(gpci_plan_options), NULL, 8, 99, 0.1, 7, 1, NULL, NULL, false}};
static const gpci_assign_options good_gpci_assign_options[1] = {
    {sizeof(gpci_assign_options), &good_fibre, 1, &good_demand, 1, good_double, ITEMS, NULL, 8, 99, 0.1, 7,
     1, NULL, NULL}};
static const gpci_heights good_gpci_heights[1] = {{0, 1, 0, 0.5, 0}};
static const gpci_batch_options good_gpci_batch_options[1] = {
    {sizeof(gpci_batch_options), 0, 1, 1, NULL, NULL}};

/* Two robots of two joints, whose bodies are the scene's last. One of them reaches the dart's corners. */
static void set_up_robots(const gpci_shape *link) {
    const gpci_robot rows[] = {{"near", "m", {0, -20, 0}, {15, 0}, 2}, {"far", "m", {0, -60, 0}, {15, 0}, 2}};
    describe_arm(&good_gpci_joint[0], link);
    describe_arm(&good_gpci_joint[2], good_gpci_shape);
    good_gpci_joint[2].lag = 0.01;
    OK(gpci_scene_add_robots(good_gpci_scene, rows, 2, good_gpci_joint, ITEMS, &good_gpci_robots));
    good_gpci_joint[1].shape = good_gpci_shape;
    OK(gpci_solutions_new(&good_gpci_solutions));
    OK(gpci_robots_reach(good_gpci_robots, NULL, 0, good_gpci_solutions));
}

/* Every list holds a result, but an empty one, and the scene has answered nothing yet. So every
   buffer has still to grow. */
static void set_up(void) {
    const gpci_point frame[] = {{-2, -2}, {2, -2}, {2, 2}, {-2, 2}, {-1, -1}, {3, 0},
                                {-1, 1},  {0, 3},  {1, 3}, {2, 4},  {4, 4}};
    const gpci_ring rings[] = {
        {GPCI_RING_OUTER, 4}, {GPCI_RING_HOLE, 3}, {GPCI_RING_POLYLINE, 3}, {GPCI_RING_POINT, 1}};
    gpci_scene *nothing = empty_scene(0);
    gpci_outline *disc;
    gpci_shape *dart;
    uint32_t body;
    OK(gpci_shape_new(frame, COUNT(frame), rings, COUNT(rings), &good_gpci_shape));
    OK(gpci_shape_new_polygon(good_gpci_point, ITEMS, &dart));
    OK(gpci_outline_new_polygon(good_gpci_arc_vertex, ITEMS, &good_gpci_outline));
    good_gpci_scene = empty_scene(1e-4);
    for (int index = 0; index < BODIES - ITEMS; index++) {
        OK(gpci_scene_add_body(good_gpci_scene, index == 1 ? good_gpci_shape : dart, &body));
        place(good_gpci_scene, body, index < 2 ? 0.5 : 9.0 * index, 0.25 * index, index);
    }
    set_up_robots(dart);
    OK(gpci_scene_set_parent(good_gpci_scene, 5, 0));
    OK(gpci_scene_set_margin(good_gpci_scene, 0, 0.125));

    OK(gpci_movement_new(&good_gpci_movement));
    OK(gpci_intersections_new(&good_gpci_intersections));
    OK(gpci_meeting_points_new(&good_gpci_meeting_points));
    OK(gpci_pairs_new(&good_gpci_pairs));
    OK(gpci_gaps_new(&good_gpci_gaps));
    OK(gpci_contacts_new(&good_gpci_contacts));
    OK(gpci_offset_new(&good_gpci_offset));
    OK(gpci_drawing_new(&good_gpci_drawing));
    OK(gpci_drawing_check(good_gpci_drawing, nothing));
    OK(gpci_scene_intersect(nothing, GPCI_METHOD_AUTO, good_gpci_intersections));
    OK(gpci_scene_meeting_points(nothing, GPCI_METHOD_AUTO, good_gpci_meeting_points));
    OK(gpci_scene_collisions(nothing, good_gpci_pairs));
    OK(gpci_scene_gaps_within(nothing, 0, good_gpci_gaps));
    OK(gpci_scene_contacts(nothing, good_gpci_movement, good_gpci_contacts));
    OK(gpci_outline_new_circle(point(0, 0), 1, &disc));
    OK(gpci_outline_offset(disc, 1, good_gpci_offset));
    OK(gpci_movement_set_path(good_gpci_movement, 6, good_gpci_waypoint, ITEMS));
    gpci_outline_free(disc);
    gpci_shape_free(dart);
    gpci_scene_free(nothing);
}

static void tear_down(void) {
    gpci_scene_free(good_gpci_scene);
    gpci_shape_free(good_gpci_shape);
    gpci_outline_free(good_gpci_outline);
    gpci_movement_free(good_gpci_movement);
    gpci_offset_free(good_gpci_offset);
    gpci_intersections_free(good_gpci_intersections);
    gpci_meeting_points_free(good_gpci_meeting_points);
    gpci_pairs_free(good_gpci_pairs);
    gpci_gaps_free(good_gpci_gaps);
    gpci_contacts_free(good_gpci_contacts);
    gpci_drawing_free(good_gpci_drawing);
    gpci_robots_free(good_gpci_robots);
    gpci_solutions_free(good_gpci_solutions);
}

#define GOOD_WKT "CIRCULARSTRING (0 0, 1 1, 2 0)"
#define GOOD_TABLE "body,time,x,y,angle\n3,0,0,0,0\n3,1,1,0,0\n"
#define GOOD_ROUTES "robot,time,alpha,beta\nnear,0,0,0\nfar,0,0,0\n"
/* The arrays are empty, but not null. */
static const gpci_choice no_choice[1] = {{"", ""}};
static const char *const no_text[1] = {""};
static const gpci_read_options good_gpci_read_options[1] = {
    {sizeof(gpci_read_options), 0.01, 0.01, "mm", "mm", "deg", "gbk", no_choice, 0, no_choice, 0,
     no_text, 0, no_text, 0, false, false, false, false}};

/* These take longer, so each is made when a trial first names it. */
static __thread struct {
    gpci_scene *clear_scene;
    gpci_plan *plan;
    gpci_assignment *assignment;
    gpci_document *document, *robot_document;
    gpci_pose_table *pose_table;
    gpci_robot_table *robot_table;
} made;

#define ON_DEMAND(name) (made.name ? made.name : (make_##name(), made.name))
#define good_clear_scene ON_DEMAND(clear_scene)
#define good_gpci_plan ON_DEMAND(plan)
#define good_gpci_assignment ON_DEMAND(assignment)
#define good_gpci_document ON_DEMAND(document)
#define good_robot_document ON_DEMAND(robot_document)
#define good_gpci_pose_table ON_DEMAND(pose_table)
#define good_gpci_robot_table ON_DEMAND(robot_table)

/* Nothing collides in it, but a post stands in a robot's way. */
static void make_clear_scene(void) {
    OK(gpci_scene_clone(good_gpci_scene, &made.clear_scene));
    place(made.clear_scene, 0, -90, 0, 0);
    place(made.clear_scene, 1, 0, 90, 0);
    place(made.clear_scene, 2, 5, -0.5, 0);
}

static void make_plan(void) {
    OK(gpci_plan_new(&made.plan));
    OK(gpci_scene_plan(good_clear_scene, good_gpci_robots, good_double, good_double, ITEMS, NULL, made.plan));
}

static void make_assignment(void) {
    OK(gpci_assignment_new(&made.assignment));
    OK(gpci_scene_assign(good_clear_scene, good_gpci_robots, NULL, 0, NULL, made.assignment));
}

static void make_document(void) { OK(gpci_document_read("examples/miradas.json", NULL, &made.document)); }

static void make_robot_document(void) {
    OK(gpci_document_new(good_gpci_scene, NULL, &made.robot_document));
    OK(gpci_document_set_robots(made.robot_document, good_gpci_robots));
}

static void make_pose_table(void) {
    OK(gpci_pose_table_read_bytes(GOOD_TABLE, strlen(GOOD_TABLE), NULL, good_gpci_document, NULL,
                                  &made.pose_table));
}

static void make_robot_table(void) {
    OK(gpci_robot_table_read_bytes(GOOD_ROUTES, strlen(GOOD_ROUTES), NULL, GPCI_TABLE_ROUTES,
                                   good_robot_document, NULL, &made.robot_table));
}

static void free_what_was_made(void) {
    gpci_scene_free(made.clear_scene);
    gpci_plan_free(made.plan);
    gpci_assignment_free(made.assignment);
    gpci_document_free(made.document);
    gpci_document_free(made.robot_document);
    gpci_pose_table_free(made.pose_table);
    gpci_robot_table_free(made.robot_table);
    memset(&made, 0, sizeof made);
}

/* Fowler, Noll and Vo's hash. */
static void mix(uint64_t *hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
}

#define MIX(value) mix(&hash, &(value), sizeof(value))

/* What the scene says of itself, and what it answers at rest and in the movement. */
static uint64_t digest(void) {
    gpci_scene *scene = good_gpci_scene;
    gpci_instruction_set instructions;
    gpci_pose poses[BODIES + ITEMS];
    gpci_point vertices[16];
    const gpci_contact *contacts;
    const gpci_gap *gaps;
    gpci_contacts *contact_list;
    gpci_gaps *gap_list;
    uint64_t hash = 1;
    double tolerance;
    size_t count;
    bool flag;
    OK(gpci_scene_get_poses(scene, poses, COUNT(poses), &count));
    mix(&hash, poses, count * sizeof *poses);
    OK(gpci_scene_get_tolerance(scene, &tolerance));
    OK(gpci_scene_get_max_records(scene, &count));
    OK(gpci_scene_get_self_intersections(scene, &flag));
    OK(gpci_scene_get_instruction_set(scene, &instructions));
    MIX(tolerance), MIX(count), MIX(flag), MIX(instructions);
    for (uint32_t index = 0; index < 8; index++) {
        gpci_body body;
        OK(gpci_scene_get_body(scene, index, &body));
        mix(&hash, &body, offsetof(gpci_body, is_enabled) + 1);
        OK(gpci_scene_get_vertices(scene, index, vertices, COUNT(vertices), &count));
        mix(&hash, vertices, count * sizeof *vertices);
    }

    OK(gpci_gaps_new(&gap_list));
    OK(gpci_scene_gaps_within(scene, 8, gap_list));
    OK(gpci_gaps_view(gap_list, &gaps, &count));
    while (count--) mix(&hash, &gaps[count], offsetof(gpci_gap, collides) + 1);
    gpci_gaps_free(gap_list);
    OK(gpci_contacts_new(&contact_list));
    OK(gpci_scene_contacts(scene, good_gpci_movement, contact_list));
    OK(gpci_contacts_view(contact_list, &contacts, &count));
    mix(&hash, contacts, count * sizeof *contacts);
    gpci_contacts_free(contact_list);
    return hash;
}

/* What those that have been made would write. */
static uint64_t digest_of_documents(void) {
    const gpci_document *documents[] = {made.document, made.robot_document};
    char text[1 << 16];
    uint64_t hash = 1;
    size_t count;
    for (size_t i = 0; i < COUNT(documents); i++) {
        if (!documents[i]) continue;
        OK(gpci_document_get_json(documents[i], text, sizeof text, &count));
        mix(&hash, text, count);
    }
    return hash;
}
