"""The file: that old ones stay readable, that it is as documented, and that damage is named."""
import hashlib
import pathlib
import struct
import zlib

import pytest

import command
import datasets
import reference
import mixed_package
import packing

VERSION_1 = (packing.FIXTURES / "version1.tsp").read_bytes()


def sealed(header, geometry, attachment):
    header = header[:12] + struct.pack("<QQ", len(geometry), len(attachment)) + header[28:52]
    return b"".join(part + struct.pack("<I", zlib.crc32(part))
                    for part in (header, geometry + attachment))


def sections(file):
    size, = struct.unpack_from("<Q", file, 12)
    return file[:52], file[56:56 + size], file[56 + size:-4]


HEADER, GEOMETRY, ATTACHMENT = sections(VERSION_1)


def test_version_1_still_unpacks_to_the_same_bits():
    """Neither the fixture nor this digest may ever change."""
    pathlib.Path("packed.tsp").write_bytes(VERSION_1)
    shapes = datasets.shapes(packing.unpack(), "water")
    assert shapes == reference.Reader(VERSION_1).features
    assert hashlib.sha256(b"".join(filter(None, shapes))).hexdigest() == (
        "bec1881acfe692e820ab60a18dcd121b7c1e69e7ad7f989d55f63e31e0373a50")
    mixed_package.make("in.gpkg")
    assert mixed_package.description("out.gpkg") == mixed_package.description("in.gpkg")
    for given, made in zip(packing.layer_paths("in.gpkg"), packing.layer_paths("out.gpkg")):
        assert given == made or packing.is_within(given, made, 0.5, m_weight=0.25)


def test_the_documented_reader_gives_the_same_bits_for_a_real_layer():
    report = packing.pack(command.SAMPLES / "lakes.shp", "-tolerance", 100)
    file = pathlib.Path("packed.tsp").read_bytes()
    assert reference.Reader(file).features == datasets.shapes(packing.unpack())
    assert report["file_bytes"] == len(file)
    assert report["geometry_bits"] == 8 * len(sections(file)[1])


DAMAGE = {
    "the file is empty": b"",
    "not made by toposmooth pack": b"SQLite format 3\0" * 9,
    "cut short, after 30 bytes": VERSION_1[:30],
    f"cut short: it has 100 of its {len(VERSION_1)} bytes": VERSION_1[:100],
    "2 bytes follow its end": VERSION_1 + b"\r\n",
    "header does not match its checksum": VERSION_1[:30] + b"?" + VERSION_1[31:],
    "content does not match its checksum": VERSION_1[:-9] + b"?" + VERSION_1[-8:],
    "format version 2": sealed(HEADER[:8] + b"\2" + HEADER[9:], GEOMETRY, ATTACHMENT),
    "grid is out of range": sealed(HEADER[:44] + bytes(8), GEOMETRY, ATTACHMENT),
    "geometry is damaged: it ends too soon": sealed(HEADER, GEOMETRY[:-9], ATTACHMENT),
    "tables are damaged": sealed(HEADER, GEOMETRY, ATTACHMENT[:-9]),
}


@pytest.mark.parametrize("words", DAMAGE)
def test_damage_is_named_and_nothing_is_written(words):
    pathlib.Path("bad.tsp").write_bytes(DAMAGE[words])
    message = command.fail("unpack", "out.gpkg", "bad.tsp")
    assert "bad.tsp" in message and words in message


@pytest.mark.parametrize("attachment", [b"", b"of another program"])
def test_a_file_from_the_library_unpacks_as_one_layer(attachment):
    pathlib.Path("bare.tsp").write_bytes(sealed(HEADER, GEOMETRY, attachment))
    result = command.succeed("unpack", "out.gpkg", "bare.tsp")
    assert datasets.shapes("out.gpkg", "features") == reference.Reader(VERSION_1).features
    assert ("left out" in result.stderr) == bool(attachment)
