"""Builds the libFuzzer targets with clang, on one instrumented core, and runs one from its seeds.

usage: fuzzers.py FOLDER wkb|options|pipeline|unpack [LIBFUZZER OPTION...]
"""
import pathlib
import shlex
import subprocess
import sys

import seeds

HERE = pathlib.Path(__file__).resolve().parent
SOURCE = HERE.parents[1] / "src"
CLANG = ["clang", "-std=c11", "-pthread", "-gline-tables-only", "-ffp-contract=off", f"-I{SOURCE}",
         "-D_XOPEN_SOURCE=700", '-DPACKAGE_VERSION=""', '-DTSM_HELPER_DIRECTORY=""',
         "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all",
         "-fno-sanitize-coverage=trace-cmp", "-Werror=implicit-function-declaration"]

# Of src/io, what the reader of packed files links with.
PACKED = """format geometry messages row_window filesystem/path input/layer input/source
            input/validity
            packed/archive packed/attachment packed/tables packed/tables_domain
            packed/tables_schema"""


def gdal(*what):
    return subprocess.check_output(["pkg-config", *what, "gdal"], text=True).split()


def compile_all(files):
    """Each into an object beside it. Starting clang takes as long as compiling a file, and its
    driver starts it anew for each. So ask the driver for its command, and give that all the files.
    """
    plan = subprocess.run([*CLANG, *gdal("--cflags"), "-###", "-c", files[0]], check=True,
                          capture_output=True, text=True)
    command = shlex.split(plan.stderr.splitlines()[-1])
    del command[command.index("-o"):command.index("-o") + 2]
    subprocess.run([*command, *files[1:]], check=True)


def build_library(folder):
    files = [file for file in SOURCE.rglob("*.c")
             if file.relative_to(SOURCE).parts[0] not in ("cli", "io")]
    files += [SOURCE / f"io/{name}.c" for name in PACKED.split()]
    units = [folder / "-".join(file.relative_to(SOURCE).parts) for file in sorted(files)]
    for file, unit in zip(sorted(files), units):
        unit.write_text(f'#include "{file}"\n')
    compile_all(units)
    (folder / "core.a").unlink(missing_ok=True)
    subprocess.run(["ar", "rcsT", folder / "core.a", *(u.with_suffix(".o") for u in units)],
                   check=True)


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
