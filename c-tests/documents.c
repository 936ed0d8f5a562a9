/* Reading and writing files. It runs from the top of the project. */
#include <errno.h>
#include <unistd.h>

#include "check.h"

static gpci_status read_text(const char *text, const gpci_read_options *options, gpci_document **out) {
    return gpci_document_read_bytes(text, strlen(text), "typed", options, out);
}

static gpci_gap least_gap(const gpci_document *document) {
    gpci_scene *scene;
    gpci_gap gap;
    OK(gpci_document_new_scene(document, &scene));
    OK(gpci_scene_clearance(scene, &gap));
    gpci_scene_free(scene);
    return gap;
}

static void a_scene_file_gives_its_scene_movement_and_names(void) {
    gpci_document *document;
    gpci_scene *scene;
    gpci_movement *movement;
    gpci_contact contact;
    const char *const *names, *length, *angle;
    size_t count;
    uint32_t body;
    bool collides;
    OK(gpci_document_read("examples/desi.json", NULL, &document));
    OK(gpci_document_new_scene(document, &scene));
    OK(gpci_document_new_movement(document, &movement));
    OK(gpci_document_view_names(document, &names, &count));
    OK(gpci_document_find(document, names[count - 1], &body));
    CHECK(body == count - 1);
    FAILS(gpci_document_find(document, "nobody", &body), GPCI_ERROR_INVALID_INPUT, "\"nobody\"");
    OK(gpci_document_view_units(document, &length, &angle));
    CHECK(!strcmp(angle, "deg"));
    gpci_document_free(document);

    OK(gpci_scene_collides(scene, &collides));
    CHECK(!collides);
    OK(gpci_scene_first_contact(scene, movement, &collides, &contact));
    CHECK(collides);
    gpci_movement_free(movement);
    gpci_scene_free(scene);
}

static void options_choose_columns_rows_and_units(void) {
    const char *table = "kind,tag,u,v\npin,a,0,0\npin,a,1,0\npin,a,1,1\nrim,r,0,0\n"
                        "pin,b,3,0\npin,b,4,0\npin,b,3,1\n";
    const gpci_choice columns[] = {{"x", "u"}, {"y", "v"}, {"polygon", "tag"}}, pins = {"kind", "pin"};
    gpci_read_options options;
    gpci_document *document;
    const gpci_note *notes;
    size_t count;
    memset(&options, 0, sizeof options);
    FAILS(read_text(table, &options, &document), GPCI_ERROR_INVALID_INPUT, "size");
    options.size = sizeof options;
    FAILS(read_text(table, &options, &document), GPCI_ERROR_INVALID_INPUT, "--column");
    options.columns = columns, options.column_count = COUNT(columns);
    options.rows = &pins, options.row_count = 1;
    options.file_unit = "in", options.unit = "cm", options.strict = true;
    OK(read_text(table, &options, &document));
    CLOSE(least_gap(document).gap, 2 * 2.54);
    OK(gpci_document_view_notes(document, &notes, &count));
    CHECK(count == 3 && notes[0].kind == GPCI_NOTE_CONVERTED && notes[2].kind == GPCI_NOTE_SKIPPED);
    CHECK(!strcmp(notes[0].file, "typed") && strstr(notes[0].text, "inches"));
    gpci_document_free(document);
}

static void a_refusal_has_its_parts(void) {
    const char *stray = "POLYGON ((0 0, 4 0, 4 4), (10 0, 20 0, 20 10))";
    gpci_read_options options;
    gpci_document *document;
    gpci_file_error error;
    gpci_scene *scene;
    bool collides;
    FAILS(read_text("A title\nPOINT (0 0)\nPOINT (1 x)", NULL, &document), GPCI_ERROR_INVALID_INPUT, "typed: line 3");
    OK(gpci_last_file_error(&error));
    CHECK(!document && !strcmp(error.file, "typed") && !strcmp(error.place, "line 3, column 8: body 1"));
    CHECK(!strcmp(error.cause, "\"x\" is not a finite number") && !strcmp(error.message, gpci_last_error()));
    CHECK(error.note_count == 1 && strstr(error.notes[0].text, "A title"));
    FAILS(gpci_document_read("no/such.wkt", NULL, &document), GPCI_ERROR_IO, "no/such.wkt");
    OK(gpci_last_file_error(&error));
    CHECK(error.os_error == ENOENT);

    memset(&options, 0, sizeof options);
    options.size = sizeof options, options.strict = true;
    FAILS(read_text(stray, &options, &document), GPCI_ERROR_ASSUMPTION, "not inside");
    OK(read_text("POINT (0 0)", &options, &document));
    OK(gpci_last_file_error(&error));
    CHECK(!*error.message);
    OK(gpci_document_new_scene(document, &scene));
    FAILS(gpci_scene_collides(scene, &collides), GPCI_ERROR_INVALID_INPUT, "no pair");
    gpci_scene_free(scene);
    gpci_document_free(document);
}

static void what_is_written_reads_back(void) {
    const char *disc = "CURVEPOLYGON (CIRCULARSTRING (1 0, -1 0, 1 0))\nPOINT (5 0)";
    const gpci_pose moved = {0.1, 0, 1.0 / 3};
    gpci_document *document, *again;
    gpci_scene *scene;
    gpci_movement *movement;
    gpci_outline *outline;
    char path[64], first[4096], second[4096];
    double resolution, error;
    uint64_t budget;
    size_t count;
    bool may_part;
    sprintf(path, "/tmp/gpci-documents-%ld.json", (long)getpid());
    OK(read_text(disc, NULL, &document));
    OK(gpci_document_new_scene(document, &scene));
    OK(gpci_scene_set_poses(scene, 0, &moved, 1));
    OK(gpci_document_set_scene(document, scene, NULL));
    OK(gpci_document_set_name(document, 1, "pin"));
    OK(gpci_document_write(document, path));
    OK(gpci_document_read(path, NULL, &again));
    CHECK(!remove(path) && least_gap(again).gap == least_gap(document).gap);
    OK(gpci_document_get_json(document, first, sizeof first, &count));
    OK(gpci_document_get_json(again, second, sizeof second, &count));
    CHECK(count == strlen(first) + 1 && !strcmp(first, second) && strstr(first, "\"pin\""));

    OK(gpci_document_new_outline(again, 0, false, &outline));
    OK(gpci_outline_get_wkt(outline, first, sizeof first, &count));
    CHECK(!strcmp(first, "CURVEPOLYGON (CIRCULARSTRING (1 0, 0 1, -1 0, 0 -1, 1 0))"));
    OK(gpci_document_get_offset_error(again, outline, 1, &error));
    CLOSE(error, 2e-5);
    gpci_outline_free(outline);
    gpci_document_free(again);
    gpci_document_free(document);

    OK(gpci_movement_new(&movement));
    OK(gpci_movement_set_budget(movement, 77));
    OK(gpci_document_new(scene, movement, &document));
    gpci_movement_free(movement);
    OK(gpci_document_new_movement(document, &movement));
    OK(gpci_movement_get_settings(movement, &resolution, &budget, &may_part));
    CHECK(resolution == 1e-4 && budget == 77 && !may_part);
    FAILS(gpci_document_write(document, "no/such/folder.json"), GPCI_ERROR_IO, "folder.json");
    gpci_movement_free(movement);
    gpci_document_free(document);
    gpci_scene_free(scene);
}

static void tables_give_poses_and_paths(void) {
    const char *timed = "body,time,x,y,angle_deg\narm 3,0,1,2,0\narm 3,2,1,2,180\n";
    gpci_document *document;
    gpci_pose_table *table;
    gpci_movement *still, *movement;
    gpci_waypoint path[2];
    gpci_pose poses[12];
    const char *const *names;
    size_t count;
    bool is_timed;
    OK(gpci_document_read("examples/miradas-arm.wkt", NULL, &document));
    OK(gpci_pose_table_read("examples/miradas-poses.csv", document, NULL, &table));
    OK(gpci_pose_table_view_names(table, &names, &count));
    OK(gpci_pose_table_is_timed(table, &is_timed));
    CHECK(count == 4 && !is_timed);
    OK(gpci_pose_table_get_poses(table, 3, poses, COUNT(poses), &count));
    OK(gpci_document_view_names(document, &names, &count));
    CHECK(count == 12);
    FAILS(gpci_pose_table_get_poses(table, 4, poses, 12, &count), GPCI_ERROR_INVALID_INPUT, "has 4");
    gpci_pose_table_free(table);
    gpci_document_free(document);

    OK(gpci_document_read("examples/miradas.json", NULL, &document));
    OK(gpci_pose_table_read_bytes(timed, strlen(timed), NULL, document, NULL, &table));
    OK(gpci_movement_new(&still));
    OK(gpci_pose_table_new_movement(table, 0, still, &movement));
    OK(gpci_movement_get_waypoints(movement, path, 2, &count));
    CHECK(count == 2 && path[1].time == 2 && path[1].pose.y == 2);
    CLOSE(path[1].pose.angle, acos(-1));
    gpci_movement_free(movement);
    gpci_movement_free(still);
    gpci_pose_table_free(table);
    gpci_document_free(document);
}

static void shapes_go_from_and_to_wkt(void) {
    gpci_shape *shape;
    gpci_outline *outline;
    char text[64];
    size_t count;
    OK(gpci_shape_new_from_wkt("polygon((0 0,4 0,4 0.1))", &shape));
    CHECK(gpci_shape_get_wkt(shape, NULL, 0, &count) == GPCI_ERROR_CAPACITY);
    OK(gpci_shape_get_wkt(shape, text, count, &count));
    CHECK(!strcmp(text, "POLYGON ((0 0, 4 0, 4 0.1, 0 0))"));
    gpci_shape_free(shape);
    FAILS(gpci_outline_new_from_wkt("POINT (0)", &outline), GPCI_ERROR_INVALID_INPUT, "one number");
}

int main(void) {
    a_scene_file_gives_its_scene_movement_and_names();
    options_choose_columns_rows_and_units();
    a_refusal_has_its_parts();
    what_is_written_reads_back();
    tables_give_poses_and_paths();
    shapes_go_from_and_to_wkt();
    return 0;
}
