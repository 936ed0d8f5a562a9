/* What a caller brings along: other bytes for true, structs of zeros, and a wish to stop. */
#include "fixtures.h"

/* Two bars that cross. */
static gpci_scene *cross(void) {
    gpci_scene *scene = empty_scene(0);
    add(scene, segment(-1, 0, 1, 0), 0, 0);
    add(scene, segment(0, -1, 0, 1), 0, 0);
    return scene;
}

typedef void (*Untyped)(void);

static Untyped untyped(Untyped function) {
    Untyped volatile hidden = function;
    return hidden;
}

/* The function as Java and Fortran see it, with a byte for its bool. */
#define WITH_BYTE(function, ...) ((gpci_status(*)(__VA_ARGS__))untyped((Untyped)function))

static void any_byte_but_zero_is_true(unsigned char yes) {
    gpci_scene *scene = cross();
    gpci_movement *movement;
    gpci_body bodies[2];
    gpci_contact contact;
    const gpci_pose from = {0.999, 0, 0}, to = {5, 0, 0};
    bool answer;
    size_t count;
    OK(WITH_BYTE(gpci_scene_set_enabled, gpci_scene *, uint32_t, unsigned char)(scene, 1, yes));
    CHECK(collides(scene));
    OK(WITH_BYTE(gpci_scene_set_self_intersections, gpci_scene *, unsigned char)(scene, yes));
    OK(gpci_scene_get_self_intersections(scene, &answer));
    CHECK(!memcmp(&answer, "\1", 1));

    OK(gpci_movement_new(&movement));
    OK(WITH_BYTE(gpci_movement_set_may_part, gpci_movement *, unsigned char)(movement, yes));
    OK(gpci_scene_first_contact_between(scene, movement, 1, &from, &to, 1, &answer, &contact));
    CHECK(!answer);
    gpci_movement_free(movement);

    OK(WITH_BYTE(gpci_scene_set_fixed, gpci_scene *, uint32_t, unsigned char)(scene, 0, yes));
    CHECK(collides(scene));
    OK(gpci_scene_get_bodies(scene, bodies, 2, &count));
    CHECK(!memcmp(&bodies[0].is_fixed, "\1", 1) && !memcmp(&bodies[1].is_enabled, "\1", 1));
    memset(&bodies[0].is_enabled, yes, 1);
    OK(gpci_scene_set_bodies(scene, 0, bodies, 2));
    CHECK(collides(scene));
    memset(&bodies[1].is_fixed, yes, 1);
    OK(gpci_scene_set_bodies(scene, 0, bodies, 2));
    CHECK(!collides(scene));
    gpci_scene_free(scene);
}

static void a_body_of_zeros_is_never_clear(void) {
    gpci_scene *scene = empty_scene(0), *copy;
    gpci_shape *bar = segment(0, -1, 0, 1);
    const gpci_shape *shapes[] = {bar};
    const gpci_pose origin = {0, 0, 0};
    gpci_body blank, found[2];
    uint32_t body;
    size_t count;
    bool answer;
    memset(&blank, 0, sizeof blank);
    blank.parent = GPCI_NO_BODY;
    blank.margin = 0.5;
    add(scene, segment(-1, 0, 1, 0), 0, 0);
    OK(gpci_scene_add_bodies(scene, shapes, &origin, &blank, 1, &body));
    FAILS(gpci_scene_collides(scene, &answer), GPCI_ERROR_INVALID_INPUT, "body 1 was given a gpci_body of zeros");
    CHECK(answer);

    /* Switching it on is not enough, and a copy knows as much. With a filter it is whole. */
    OK(gpci_scene_set_enabled(scene, body, true));
    OK(gpci_scene_clone(scene, &copy));
    FAILS(gpci_scene_collides(copy, &answer), GPCI_ERROR_INVALID_INPUT, "gpci_body_default");
    OK(gpci_scene_set_filter(copy, body, 1, UINT64_MAX));
    CHECK(collides(copy));

    /* So it is when it is replaced. */
    found[0] = gpci_body_default();
    OK(gpci_scene_set_bodies(scene, body, found, 1));
    CHECK(collides(scene));

    /* One that is meant to be off stays off, also when it is read and written back. */
    OK(gpci_scene_set_bodies(scene, body, &blank, 1));
    FAILS(gpci_scene_collides(scene, &answer), GPCI_ERROR_INVALID_INPUT, "zeros");
    OK(gpci_scene_set_enabled(scene, body, false));
    OK(gpci_scene_get_bodies(scene, found, 2, &count));
    OK(gpci_scene_set_bodies(scene, 0, found, 2));
    CHECK(!collides(scene));
    gpci_shape_free(bar);
    gpci_scene_free(copy);
    gpci_scene_free(scene);
}

static int32_t read_flag(void *flag) { return *(int *)flag; }

static void a_check_stops_a_batch(size_t threads) {
    enum { MANY = 200 };
    static gpci_pose poses[MANY][2];
    gpci_scene *scene = cross();
    gpci_batch_options options = {sizeof options, 0, 0, threads, NULL, NULL};
    bool answers[MANY];
    int stop = 1;
    for (int i = 0; i < MANY; i++) poses[i][1] = pose(9, 0, 0);
    OK(gpci_set_interrupt_check(read_flag, &stop));
    if (threads == 1) {
        FAILS(gpci_scene_collides_batch(scene, *poses, MANY, &options, answers), GPCI_ERROR_CANCELLED, "cancelled");
        CHECK(answers[0] && answers[MANY - 1]);
    }
    stop = 0;
    OK(gpci_scene_collides_batch(scene, *poses, MANY, &options, answers));
    CHECK(!answers[0] && !answers[MANY - 1] && collides(scene));
    stop = 1;
    OK(gpci_set_interrupt_check(NULL, NULL));
    OK(gpci_scene_collides_batch(scene, *poses, MANY, &options, answers));
    gpci_scene_free(scene);
}

int main(void) {
    for (int byte = 1; byte < 256; byte++) any_byte_but_zero_is_true((unsigned char)byte);
    a_body_of_zeros_is_never_clear();
    a_check_stops_a_batch(1);
    a_check_stops_a_batch(2);
    return 0;
}
