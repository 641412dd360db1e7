"""Each wheel has its system's library, which needs nothing that the system lacks.

This reads the files and does not run them, so it is all that is tested of macOS.
"""
import os
import pathlib
import re
import subprocess
import zipfile

import pytest

WHEELS = pathlib.Path(os.environ["CROSS"], "wheels")
SOURCE = pathlib.Path(__file__).resolve().parents[2] / "src"
GLIBC = {"libc.so.6", "libm.so.6", "libpthread.so.0"}

# For each tag: the format that LLVM sees, and the libraries that may be needed.
PLATFORMS = {
    "manylinux_2_17_x86_64": ("elf64-x86-64", GLIBC),
    "manylinux_2_17_aarch64": ("elf64-littleaarch64", GLIBC),
    "macosx_11_0_x86_64": ("mach-o 64-bit x86-64", {"/usr/lib/libSystem.B.dylib"}),
    "macosx_11_0_arm64": ("mach-o arm64", {"/usr/lib/libSystem.B.dylib"}),
    "win_amd64": ("coff-x86-64", {"KERNEL32.dll", "msvcrt.dll"})}

# The C library's functions whose results differ by system. The hyperbolic ones serve only the
# Voronoi diagram, whose bits are not promised.
UNSTEADY = re.compile(r"_?(a?(sin|cos|tan)|atan2|sincos|tanh|exp(2|10|m1)?|log(2|10|1p)?|pow|cbrt|"
                      r"hypot|erfc?|fma|qsort)[fl]?")


def output(*command):
    return subprocess.check_output(command, text=True)


@pytest.fixture(params=PLATFORMS)
def tag(request):
    return request.param


@pytest.fixture
def library(tag):
    [path] = WHEELS.glob(f"toposmooth-*-py3-none-{tag}.whl")
    with zipfile.ZipFile(path) as wheel:
        [name] = [name for name in wheel.namelist() if "libtoposmooth" in name]
        return wheel.extract(name)


def test_it_is_for_its_system_and_needs_no_more(tag, library):
    file_format, allowed = PLATFORMS[tag]
    headers = output("llvm-objdump", "--private-headers", library)
    needed = re.findall(r"(?:NEEDED|DLL Name:|LC_LOAD_DYLIB\n.*\n +name) +(\S+)", headers)
    assert output("llvm-objdump", "--section-headers", library).count(file_format) == 1
    assert needed and set(needed) <= allowed
    if tag.startswith("manylinux"):
        assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers))) <= 17
    if tag.startswith("macosx"):
        assert "minos 11.0" in headers
    if tag == "macosx_11_0_arm64":
        assert "LC_CODE_SIGNATURE" in headers  # or it would not be loaded


def test_it_exports_every_public_function(tag, library):
    headers = "".join(path.read_text() for path in SOURCE.glob("toposmooth*.h"))
    public = set(re.findall(r"^\w[\w *]*\b(tsm_\w+)\([^*]", headers, re.MULTILINE))
    lister = (["llvm-readobj", "--coff-exports"] if tag == "win_amd64" else
              ["llvm-nm", "--defined-only", "--dynamic" if "linux" in tag else "--extern-only"])
    assert "tsm_job_run" in public
    assert public - set(re.findall(r"tsm_\w+", output(*lister, library))) == set()


@pytest.mark.parametrize("tag", ["manylinux_2_17_x86_64", "macosx_11_0_arm64"])
def test_it_calls_nothing_whose_bits_differ_by_system(library):
    names = output("llvm-nm", "--undefined-only", "--just-symbol-name", library).split()
    assert names and [name for name in names if UNSTEADY.fullmatch(name.split("@")[0])] == []


@pytest.mark.parametrize("tag", ["manylinux_2_17_aarch64", "macosx_11_0_arm64"])
def test_no_product_is_fused_with_a_sum(library):
    mnemonics = set(output("llvm-objdump", "--disassemble", library).replace(".2d", "").split())
    assert "fmul" in mnemonics
    assert mnemonics & {"fmadd", "fmsub", "fnmadd", "fnmsub", "fmla", "fmls"} == set()
