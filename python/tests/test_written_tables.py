"""Tables as astropy, pandas, GeoPandas and NumPy themselves write them."""

import io
from pathlib import Path

import astropy.units as u
import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from astropy.table import MaskedColumn, QTable, Table

import gpci

ARM = b"POLYGON ((0 -1, 6 -1, 6 1, 0 1))"
POSES = [[(0, 0, 0), (3, 4, 1.5 * np.pi)]]
SQUARES = [shapely.box(0, 0, 10, 4), shapely.box(8, 2, 14, 9)]


def poses_with_units() -> QTable:
    return QTable(
        {
            "remark": MaskedColumn(["", 'the 2" one, unit: m'], mask=[True, False]),
            "body": ["arm a", "arm b"],
            "xFocal": [0, 0.3] * u.cm,
            "yFocal": [0, 4000] * u.micron,
            "angle": [0, 270] * u.deg,
        },
        meta={"comments": ["Made: today"], "nested": {"unit": "km", "list": [1, 2]}},
    )


@pytest.mark.parametrize("kind", [QTable, Table])
@pytest.mark.parametrize("delimiter", [" ", ","])
def test_ecsv(kind: type, delimiter: str, tmp_path: Path) -> None:
    table = kind(poses_with_units())
    table["angle"].info.description = "A long description, which wraps: " * 9
    table.write(tmp_path / "poses.ecsv", delimiter=delimiter)
    document = gpci.read(ARM)
    poses = document.read_poses(tmp_path / "poses.ecsv", strict=True).poses
    assert np.allclose(poses, POSES) and document.names == ["arm a", "arm b"]
    assert document.scene.collides_batch(poses).all()


@pytest.mark.parametrize(
    "form",
    ["basic", "csv", "tab", "commented_header", "fixed_width", "fixed_width_two_line", "rst"],
)
def test_astropy_forms_that_drop_the_units(form: str) -> None:
    text = io.StringIO()
    table = Table({"body": ["a", "b"], "x": [0, 3.0], "y": [0, 4.0], "angle": [0, 270] * u.deg})
    table.write(text, format=f"ascii.{form}")
    with pytest.raises(gpci.AssumptionError, match="looks like degrees"):
        gpci.read(ARM).read_poses(text.getvalue().encode(), strict=True)
    read = gpci.read(ARM).read_poses(text.getvalue().encode(), strict=True, angle_unit="deg")
    assert np.allclose(read.poses, POSES)


def test_a_printed_table_keeps_its_units() -> None:
    table = Table(poses_with_units()["body", "xFocal", "yFocal", "angle"])
    table["body"] = ["a", "b"]
    assert np.allclose(gpci.read(ARM).read_poses(str(table).encode(), strict=True).poses, POSES)


def test_astropy_files_that_cannot_be_read_say_why(tmp_path: Path) -> None:
    table = poses_with_units()
    table.meta.clear()
    table.write(tmp_path / "poses.fits")
    table.write(tmp_path / "poses.xml", format="votable")
    table["yFocal"] = MaskedColumn([0, 4], mask=[False, True], unit="mm")
    table.write(tmp_path / "masked.ecsv")
    table["yFocal"] = [0, 4] * u.arcsec
    table.write(tmp_path / "sky.ecsv")
    causes = {
        "poses.fits": "FITS",
        "poses.xml": "VOTable",
        "masked.ecsv": "empty",
        "sky.ecsv": "arcsec",
    }
    for name, cause in causes.items():
        with pytest.raises(gpci.InvalidFileError, match=cause):
            gpci.read(ARM).read_poses(tmp_path / name)


def assert_squares(text: str, **options: object) -> None:
    scene = gpci.read(text.encode(), strict=True, **options).scene
    assert scene.collides() and shapely.equals(scene.to_shapely(), SQUARES).all()


def test_pandas() -> None:
    frames = [pd.DataFrame(box.exterior.coords[:-1], columns=["x", "y"]) for box in SQUARES]
    named = pd.concat(frames, keys=["a", "b"], names=["polygon", "vertex"])
    flat = named.reset_index()
    for text in named.to_csv(), flat.to_csv(), flat.to_csv(sep=";", decimal=",", index=False):
        assert_squares(text)
    assert_squares(flat.to_string(index=False))
    assert_squares(pd.concat(frames, keys=["a", "b"]).to_csv())
    halved = (named / 2).set_axis(pd.MultiIndex.from_product([["x", "y"], ["cm"]]), axis=1)
    scene = gpci.read(halved.reset_index().to_csv(index=False).encode(), strict=True).scene
    assert scene.placed_shape(0).vertices.max() == 50
    for text in pd.concat(frames).to_csv(), "".join(one.to_csv(index=False) for one in frames):
        with pytest.raises(gpci.InvalidFileError, match="ambiguous"):
            gpci.read(text.encode())


def test_geopandas() -> None:
    frame = geopandas.GeoDataFrame({"name": ["a", "b"], "mass": [1, np.nan]}, geometry=SQUARES)
    assert_squares(frame.to_csv())
    assert_squares(frame.to_json(na="keep"))
    assert_squares(frame.get_coordinates().to_csv())
    assert_squares(frame.get_coordinates(index_parts=True).to_csv())
    assert_squares(frame.rename_geometry("footprint").to_csv(), columns={"wkt": "footprint"})
    assert gpci.read(frame.get_coordinates(ignore_index=True).to_csv().encode()).scene.collides()
    with pytest.raises(gpci.InvalidFileError, match="WKB"):
        gpci.read(frame.to_wkb(hex=True).to_csv().encode())

    washer = shapely.Point(0, 0).buffer(5).difference(shapely.Point(0, 0).buffer(2))
    pair = shapely.MultiPolygon([shapely.box(20, 0, 21, 1), shapely.box(30, 0, 31, 1)])
    document = gpci.read(geopandas.GeoSeries([washer, pair]).get_coordinates().to_csv().encode())
    assert shapely.equals(document.scene.to_shapely(), [washer, pair]).all()


def test_numpy() -> None:
    text = io.StringIO()
    for box in SQUARES:
        np.savetxt(text, box.exterior.coords, header="x y")
    assert_squares(text.getvalue())
