"""Builds the libFuzzer targets with clang, on one instrumented core, and runs one from its seeds.

usage: fuzzers.py FOLDER wkb|options|pipeline|unpack [LIBFUZZER OPTION...]
"""
import pathlib
import subprocess
import sys

import seeds

HERE = pathlib.Path(__file__).resolve().parent
SOURCE = HERE.parents[1] / "src"
CLANG = ["clang", "-std=c11", "-pthread", "-gline-tables-only", "-ffp-contract=off", f"-I{SOURCE}",
         "-D_XOPEN_SOURCE=700", '-DPACKAGE_VERSION=""', '-DTSM_HELPER_DIRECTORY=""',
         "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"]

# Of src/io, what the reader of packed files links with.
PACKED = """attachment crs format geometry guard layer messages opening path selection sidecars
            source tables tables_domain tables_schema tape validity"""


def gdal(*what):
    return subprocess.check_output(["pkg-config", *what, "gdal"], text=True).split()


def build_library(folder):
    files = [file for file in sorted(SOURCE.glob("*/*.c")) if file.parent.name not in ("cli", "io")]
    files += [SOURCE / f"io/{name}.c" for name in PACKED.split()]
    objects = [folder / f"{file.parent.name}-{file.stem}.o" for file in files]
    flags = gdal("--cflags")
    for file, made in zip(files, objects):
        subprocess.run([*CLANG, *flags, "-c", file, "-o", made], check=True)
    (folder / "core.a").unlink(missing_ok=True)
    subprocess.run(["ar", "rcsT", folder / "core.a", *objects], check=True)


def run(folder, name, *options, **settings):
    """Links a target with the library in `folder`, and runs it."""
    libraries = gdal("--cflags", "--libs") if name == "unpack" else []
    subprocess.run([*CLANG, HERE / f"fuzz_{name}.c", folder / "core.a", *libraries, "-lm",
                    "-o", folder / name], check=True)
    corpus = folder / f"{name}-corpus"
    corpus.mkdir(exist_ok=True)
    for number, seed in enumerate(getattr(seeds, name)()):
        (corpus / f"seed-{number}").write_bytes(seed)
    return subprocess.run([folder / name, f"-artifact_prefix={folder}/", "-timeout=60",
                           "-malloc_limit_mb=256", "-print_funcs=0", *options, corpus], **settings)


if __name__ == "__main__":
    work = pathlib.Path(sys.argv[1]).resolve()
    work.mkdir(parents=True, exist_ok=True)
    build_library(work)
    sys.exit(run(work, *sys.argv[2:]).returncode)
