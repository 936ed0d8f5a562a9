"""Reading and writing files."""

import io
import json
import pickle
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import gpci

ROOT = Path(__file__).parents[2]
DISC_AND_PIN = b"CURVEPOLYGON (CIRCULARSTRING (1 0, -1 0, 1 0))\nPOINT (5 0)"


def test_a_path_bytes_and_an_open_file_give_one_document() -> None:
    path = ROOT / "examples/miradas.json"
    document = gpci.read(path)
    assert document.names[3] == "arm 3" and document.find("arm\u00a03") == 3
    assert (document.notes, document.unit, document.angle_unit) == ([], None, "deg")
    assert document.scene is document.scene and document.scene.tolerance == 1e-4
    with path.open() as file:
        others = gpci.read(str(path)), gpci.read(path.read_bytes(), name=path), gpci.read(file)
    assert {other.to_json() for other in others} == {document.to_json()}
    assert len(document.scene.__getstate__()["shapes"]) == 1

    desi = gpci.read(ROOT / "examples/desi.json")
    assert not desi.scene.collides() and desi.scene.first_contact(desi.movement) is not None


def test_the_options_reach_the_reader() -> None:
    table = b"\xe0,n,u,v\na,1,0,0\na,1,1,0\na,2,0,1\na,3,9,9\n"
    columns = {"polygon": "\u0430", "x": "u", "y": 4}
    options = {"columns": columns, "rows": {"n": [1, 2]}, "encoding": "cp1251", "strict": True}
    document = gpci.read(table, file_unit="in", unit="cm", **options)
    assert document.outlines()[0].to_wkt() == "POLYGON ((0 0, 2.54 0, 0 2.54, 0 0))"
    assert [note.kind for note in document.notes][-1] == gpci.NoteKind.SKIPPED
    assert "inches" in document.notes[0] and document.unit == "cm"

    bracket = ROOT / "examples/bracket.dxf"
    assert len(gpci.read(bracket).outlines()[0].rings) == 3
    assert len(gpci.read(bracket, silhouette=True).outlines()[0].rings) == 1
    coarse, fine = (gpci.read(bracket, max_error=error).scene for error in (0.1, 0.001))
    assert len(coarse.placed_shape(0).vertices) < len(fine.placed_shape(0).vertices)
    with pytest.raises(gpci.InvalidFileError, match="nowhere"):
        gpci.read(bracket, layers="nowhere")
    with pytest.raises(TypeError, match="stict"):
        gpci.read(bracket, stict=True)
    with pytest.raises(gpci.InvalidInputError, match="empty list"):
        gpci.read(table, rows={"n": []})


def test_the_stated_unit_of_the_process_is_the_unit_to_work_in() -> None:
    gpci.set_length_unit("m")
    try:
        document = gpci.read(b"x (cm),y (cm)\n0,0\n100,0\n0,100")
    finally:
        gpci.set_length_unit(None)
    assert document.outlines()[0].vertices.max() == 1


def test_a_refusal_has_its_parts(tmp_path: Path) -> None:
    with pytest.raises(gpci.InvalidFileError) as caught:
        gpci.read(io.StringIO("A title\nPOINT (1 x)"), name="é" * 400)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.place) == ("é" * 400, "line 2, column 8: body 0")
    assert str(error).endswith(error.cause) and "A title" in error.notes[0].text
    with pytest.raises(FileNotFoundError):
        gpci.read(tmp_path / "none")
    with pytest.raises(gpci.FileAccessError):
        gpci.read(DISC_AND_PIN).write(tmp_path)
    with pytest.raises(gpci.LimitError):
        gpci.read(b"POINT (2e30 0)")
    with pytest.raises(gpci.AssumptionError, match="inches"):
        gpci.read(b"# inches\nPOINT (0 0)", strict=True)
    with pytest.raises(gpci.InvalidInputError, match="no pair"):
        gpci.read(b"POINT (0 0)", strict=True).scene.collides()
    with pytest.raises(gpci.InvalidInputError, match="NUL"):
        gpci.read(f"{ROOT}/examples/desi.json\0.bak")


def test_changes_to_the_scene_and_the_movement_are_written(tmp_path: Path) -> None:
    document = gpci.read(DISC_AND_PIN)
    document.scene.set_margin(1, 0.5)
    added = document.scene.add_body(gpci.Shape.from_wkt("POINT (0 9)"), (0.1, 0, 1 / 3))
    document.set_name(added, "lamp")
    document.movement.set_path(1, [(0, 0, 0, 0), (1, 0, 0, 0.1)])
    document.movement.budget = 10**6
    document.write(tmp_path / "scene.json")
    schema = json.loads((ROOT / "docs/scene.schema.json").read_text())
    jsonschema.validate(json.loads((tmp_path / "scene.json").read_text()), schema)

    made = gpci.Document(document.scene, document.movement, document.names)
    copies = gpci.read(tmp_path / "scene.json"), pickle.loads(pickle.dumps(document))
    for again in (*copies, gpci.read(made.to_json().encode())):
        assert again.names == [None, None, "lamp"]
        assert pickle.dumps(again.scene.poses) == pickle.dumps(document.scene.poses)
        assert again.scene.clearance() == document.scene.clearance()
        assert again.movement.budget == 10**6 and len(again.movement.waypoints) == 2
    disc = copies[0].outlines(placed=True)[0]
    assert disc.to_wkt() == "CURVEPOLYGON (CIRCULARSTRING (1 0, 0 1, -1 0, 0 -1, 1 0))"
    assert gpci.Outline.from_wkt(disc.offset(1).to_wkt()).vertices[:, :2].max() == 2
    assert document.offset_error(disc.offset(1), 1) == pytest.approx(4e-5)


def test_a_table_of_poses_feeds_the_batches() -> None:
    arm = gpci.read(ROOT / "examples/miradas-arm.wkt")
    assert len(arm.scene) == 1
    table = pickle.loads(pickle.dumps(arm.read_poses(ROOT / "examples/miradas-poses.csv")))
    assert table.poses.shape == (4, 12, 3) and table.names[0] == "field 1"
    assert np.count_nonzero(arm.scene.collides_batch(table.poses)) == 1

    rods = gpci.read(b"LINESTRING (0 0, 4 0)\nPOINT (0 3)")
    timed = rods.read_poses(b"body,time,x,y,angle\n0,0,0,0,0\n0,1,0,0,180", angle_unit="deg")
    assert rods.scene.first_contact(timed.movements[0]).time == pytest.approx(0.5, abs=1e-3)
    with pytest.raises(gpci.InvalidInputError, match="times"):
        _ = timed.poses
