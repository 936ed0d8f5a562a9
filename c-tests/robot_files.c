/* Robots and their tables go to files and come back. It runs from the top of the project. */
#include <unistd.h>

#include "robots.h"

static char path[64];

static gpci_robot_table *read_back(gpci_document *document, gpci_table_kind kind) {
    gpci_robot_table *table;
    OK(gpci_robot_table_read(path, kind, document, NULL, &table));
    return table;
}

static void tables(gpci_document *document) {
    const double values[] = {0.1, 0.2, 0.3, 0.4}, routes[] = {0, 1, 2, 9, 2, 3, 0, 4, 5}, *numbers;
    const uint32_t lengths[] = {2, 1}, *found_lengths;
    const char *names[] = {"star", ""}, *text = "name,x,y,robot\nS,1,2,1\nT,3,4,\n";
    const gpci_target *targets;
    gpci_robot_table *table, *again;
    size_t count;
    OK(gpci_document_write_joints(document, path, values, 4, names, 2));
    table = read_back(document, GPCI_TABLE_JOINTS);
    OK(gpci_robot_table_view(table, &numbers, &count));
    CHECK(count == 4 && !memcmp(numbers, values, sizeof values));
    gpci_robot_table_free(table);

    OK(gpci_document_write_routes(document, path, lengths, 2, routes, 9));
    table = read_back(document, GPCI_TABLE_ROUTES);
    OK(gpci_robot_table_view(table, &numbers, &count));
    CHECK(count == 9 && !memcmp(numbers, routes, sizeof routes));
    OK(gpci_robot_table_view_lengths(table, &found_lengths, &count));
    CHECK(count == 2 && !memcmp(found_lengths, lengths, sizeof lengths));
    gpci_robot_table_free(table);

    FAILS(gpci_robot_table_read_bytes(text, strlen(text), "typed", GPCI_TABLE_JOINTS, document, NULL, &table),
          GPCI_ERROR_INVALID_INPUT, "alpha");
    OK(gpci_robot_table_read_bytes(text, strlen(text), NULL, GPCI_TABLE_TARGETS, document, NULL, &table));
    OK(gpci_robot_table_view_targets(table, &targets, &count));
    OK(gpci_document_write_targets(document, path, targets, count));
    again = read_back(document, GPCI_TABLE_TARGETS);
    OK(gpci_robot_table_view_targets(again, &targets, &count));
    CHECK(count == 2 && targets[0].is_pinned && targets[0].robot == 1 && !targets[1].is_pinned);
    CHECK(!strcmp(targets[1].name, "T") && is_at(targets[1].position, 3, 4) && targets[1].weight == 1);
    gpci_robot_table_free(table);
    gpci_robot_table_free(again);
}

int main(void) {
    gpci_scene *scene = empty_scene(0);
    gpci_robots *robots = add_row(scene, 2, 0);
    gpci_document *document;
    gpci_point tips[2];
    size_t count;
    sprintf(path, "/tmp/gpci-robot-files-%ld", (long)getpid());
    OK(gpci_document_new(scene, NULL, &document));
    OK(gpci_document_set_robots(document, robots));
    OK(gpci_document_write(document, path));
    gpci_document_free(document);
    gpci_robots_free(robots);

    OK(gpci_document_read(path, NULL, &document));
    OK(gpci_document_new_robots(document, &robots));
    OK(gpci_scene_get_tips(scene, robots, tips, 2, &count));
    CHECK(count == 2 && is_at(tips[1], PITCH, -7.6));
    tables(document);
    CHECK(remove(path) == 0);
    gpci_document_free(document);
    gpci_robots_free(robots);
    gpci_scene_free(scene);
    return 0;
}
