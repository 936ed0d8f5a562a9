// The documents of gpci.hpp. It runs from the top of the project.
#include <unistd.h>

#include <gpci.hpp>

#include "check.h"

using namespace gpci;

static void options_and_notes() {
    ReadOptions options;
    options.columns = {{"x", "u"}, {"y", "v"}};
    options.rows = {{"name", "a"}, {"name", "b"}};
    options.file_unit = "cm";
    const std::string table = "name,u,v\na,0,0\na,1,0\na,1,1\nc,0,0\nb,3,0\nb,4,0\nb,3,1\n";
    const Document document = Document::read_bytes(table, "parts.csv", options);
    CLOSE(document.scene().clearance().gap, 20);
    CHECK(document.names() == std::vector<std::string>({"a", "b"}) && document.find("b") == 1);
    CHECK(document.notes().at(0).kind == NoteKind::converted && document.notes()[0].file == "parts.csv");
    CHECK(document.unit().empty() && document.angle_unit() == "rad");
    CHECK(document.outline(1).to_wkt() == "POLYGON ((30 0, 40 0, 30 10, 30 0))");
    CLOSE(document.offset_error(document.outline(1, true), 1), 1e-4);

    options = ReadOptions();
    options.layers = {"no such layer"};
    THROWS(Document::read("examples/bracket.dxf", options), GPCI_ERROR_INVALID_INPUT, "no such layer");
    THROWS(Document::read(std::string("examples/desi.json\0x", 20)), GPCI_ERROR_INVALID_INPUT, "NUL");
    try {
        Document::read_bytes("x,y\n0,0\n1,one\n", "typed");
        CHECK(!"it throws");
    } catch (const FileError &error) {
        CHECK(error.file == "typed" && error.place == "line 3: column \"y\"" && error.notes.empty());
        CHECK(error.cause == "\"one\" is not a finite number");
    }
}

static void writing_and_tables() {
    Scene scene;
    scene.add_body(Shape::from_wkt("LINESTRING (0 0, 4 0)"));
    scene.set_pose(scene.add_body(Outline::from_wkt("POINT (0 0)").flatten(1)), {0, 3, 0});
    Movement movement;
    movement.set_may_part(true);
    Document made(scene, movement);
    made.set_name(0, "rod");
    scene.set_margin(1, 0.5);
    made.set_scene(scene);

    const std::string path = "/tmp/gpci-documents-" + std::to_string(getpid()) + ".json";
    made.write(path);
    Document read = Document::read(path);
    CHECK(!remove(path.c_str()) && read.to_json() == made.to_json());
    CHECK(read.scene().clearance().gap == 2.5 && read.movement().settings().may_part);

    const PoseTable turn = PoseTable::read_bytes("body,t,x,y,angle\nrod,0,0,0,0\nrod,1,0,0,2", "", read);
    CHECK(turn.is_timed() && read.scene().first_contact(turn.movement(0, read.movement())).collides);

    Document arm = Document::read("examples/miradas-arm.wkt");
    const PoseTable table = PoseTable::read("examples/miradas-poses.csv", arm);
    CHECK(table.names().size() == 4 && table.poses(0).size() == 12 && arm.names().size() == 12);
    CHECK(Shape::point({1, 2}).to_wkt() == "POINT (1 2)");
}

int main() {
    options_and_notes();
    writing_and_tables();
}
