/* Robots that several C tests use. */
#ifndef GPCI_TEST_ROBOTS_H
#define GPCI_TEST_ROBOTS_H

#include "fixtures.h"

#define PITCH 22.4

/* The two joints of a robot like SDSS-V's. Only the second has a shape. */
static inline void describe_arm(gpci_joint joints[2], const gpci_shape *beta) {
    for (int index = 0; index < 2; index++) {
        joints[index] = gpci_joint_default();
        joints[index].high = 2 * PI;
        joints[index].speed = 0.5;
    }
    joints[0].name = "alpha";
    joints[0].park = PI / 2;
    joints[1].name = "beta";
    joints[1].park = PI;
    joints[1].mount = pose(7.4, 0, 0);
    joints[1].shape = beta;
    joints[1].margin = 2;
}

/* Adds a row of up to eight along the x axis, named by their numbers. */
static inline gpci_robots *add_row(gpci_scene *scene, size_t count, double lag) {
    gpci_shape *beta = segment(0, 0, 15, 0);
    gpci_robot rows[8];
    gpci_joint joints[16];
    gpci_robots *robots;
    for (size_t index = 0; index < count; index++) {
        const gpci_robot row = {NULL, "sdss", {PITCH * (double)index, 0, 0}, {15, 0}, 2};
        rows[index] = row;
        describe_arm(&joints[2 * index], beta);
        joints[2 * index].lag = lag;
    }
    OK(gpci_scene_add_robots(scene, rows, count, joints, 2 * count, &robots));
    gpci_shape_free(beta);
    return robots;
}

/* Whether a robot of a row has its tip at (x, y), by plain trigonometry. */
static inline bool puts_tip_at(gpci_point target, uint32_t robot, double alpha, double beta) {
    return is_at(target, PITCH * robot + 7.4 * cos(alpha) + 15 * cos(alpha + beta),
                 7.4 * sin(alpha) + 15 * sin(alpha + beta));
}

#endif
