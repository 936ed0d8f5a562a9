/* The main job from C: build twelve arms, pose them, and read the typed intersections.
 * The arm's dimensions are made up to fit the description of MIRADAS.
 *
 *   cargo build --release
 *   cc -Iinclude examples/c/miradas.c target/release/libgpci.a -lm -lpthread -ldl -o miradas
 */
#include <gpci.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ARMS = 12 };

static void must(gpci_status status) {
    if (status != GPCI_OK) {
        fprintf(stderr, "gpci: %s\n", gpci_last_error());
        exit(2);
    }
}

/* Arm i slides through a pivot at 260 mm and 30 i degrees. Its mirror is at its origin. */
static gpci_pose reach(int arm, double x, double y) {
    const double bearing = arm * acos(-1.0) / 6;
    const gpci_pose pose = {x, y, atan2(y - 260 * sin(bearing), x - 260 * cos(bearing))};
    return pose;
}

int main(void) {
    const gpci_point hexagon[] = {{4, -3.5}, {4, 3.5}, {-45, 11}, {-280, 16}, {-280, -16}, {-45, -11}};
    const gpci_point targets[ARMS] = {{70, 0},    {52, 40},   {40, 75},   {0, 60},
                                      {-35, 70},  {-80, 40},  {-60, 0},   {-75, -45},
                                      {-30, -60}, {20, -70},  {14, -62},  {80, -45}};
    gpci_pose poses[ARMS];
    gpci_shape *arm;
    gpci_scene *scene;
    gpci_intersections *found;
    const gpci_intersection *records;
    size_t count;
    bool collides;

    must(gpci_shape_new_polygon(hexagon, 6, &arm));
    must(gpci_scene_new(1e-4, &scene));
    must(gpci_intersections_new(&found));
    for (int i = 0; i < ARMS; i++) {
        uint32_t body;
        must(gpci_scene_add_body(scene, arm, &body));
        poses[body] = reach(i, targets[i].x, targets[i].y);
    }
    gpci_shape_free(arm);

    /* This part is what a control loop repeats. It allocates nothing once warm. */
    must(gpci_scene_set_poses(scene, 0, poses, ARMS));
    must(gpci_scene_intersect(scene, GPCI_METHOD_AUTO, found));
    must(gpci_intersections_view(found, &records, &count));
    must(gpci_scene_collides(scene, &collides));

    for (size_t i = 0; i < count; i++) {
        const gpci_intersection *r = &records[i];
        printf("%s of arm %u (edge %u) and arm %u (edge %u) at (%.4f, %.4f)\n",
               gpci_intersection_type_name(r->type), r->a.body, r->a.edge, r->b.body, r->b.edge,
               r->point.x, r->point.y);
    }
    puts(collides ? "collides" : "clear");

    gpci_intersections_free(found);
    gpci_scene_free(scene);
    return 0;
}
