"""Builds the fuzz target with clang and runs it, from the fixture on.

usage: fuzz.py FOLDER [LIBFUZZER OPTION...]
"""
import pathlib
import struct
import subprocess
import sys
import zlib

ROOT = pathlib.Path(__file__).resolve().parents[2]
SOURCES = {
    "tests/pack": "fuzz_unpack",
    "src/pack": "bits chords decode envelope figures model syntax syntax_features unpack",
    "src/io": "attachment crs format geometry guard layer messages path selection sidecars source "
              "tables tables_domain tables_schema tape validity",
    "src/layer": "layer read read_curve",
    "src/geom": "arc predicates wkb",
    "src/base": "array error",
}


def build(folder):
    gdal = subprocess.check_output(["pkg-config", "--cflags", "--libs", "gdal"], text=True).split()
    files = [ROOT / place / f"{name}.c" for place, names in SOURCES.items()
             for name in names.split()]
    subprocess.run(["clang", "-std=c11", "-gline-tables-only", "-D_XOPEN_SOURCE=700",
                    "-ffp-contract=off", "-fsanitize=fuzzer,address,undefined",
                    "-fno-sanitize-recover=all", f"-I{ROOT / 'src'}", *files, *gdal, "-lm",
                    "-o", folder / "fuzz_unpack"], check=True)


def seed(corpus):
    """The whole file, and its inside as the target takes it: with the tables and without."""
    file = (ROOT / "tests/pack/fixtures/version1.tsp").read_bytes()
    size, = struct.unpack_from("<Q", file, 12)
    inside = file[28:52] + struct.pack("<H", size) + file[56:56 + size]
    counted = file[56 + size + len(b"OGR1\0"):-4]
    deflated = counted[1 + next(i for i, byte in enumerate(counted) if byte < 0x80):]
    corpus.mkdir(exist_ok=True)
    (corpus / "file").write_bytes(file)
    (corpus / "geometry").write_bytes(inside)
    (corpus / "tables").write_bytes(inside + zlib.decompress(deflated))


def run(folder, *options, **settings):
    build(folder)
    seed(folder / "corpus")
    return subprocess.run([folder / "fuzz_unpack", f"-artifact_prefix={folder}/", "-timeout=60",
                           "-malloc_limit_mb=256", *options, folder / "corpus"], **settings)


if __name__ == "__main__":
    work = pathlib.Path(sys.argv[1]).resolve()
    work.mkdir(parents=True, exist_ok=True)
    sys.exit(run(work, *sys.argv[2:]).returncode)
