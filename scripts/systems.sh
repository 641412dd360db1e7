# shellcheck shell=bash
# The systems that the library is built for, and their compilers. Source it after setup.sh.

SYSTEMS=(linux-x86_64 linux-arm64 macos-x86_64 macos-arm64 windows-x86_64)
CROSS=${CROSS:-$ROOT/build-cross}
ZIG_VERSION=0.17.1
export ZIG_GLOBAL_CACHE_DIR=${ZIG_GLOBAL_CACHE_DIR:-$CROSS/zig-cache}
export ZIG_LOCAL_CACHE_DIR=$ZIG_GLOBAL_CACHE_DIR

# describe SYSTEM: sets configure's host, zig's target, the library's file and the wheel's tag. The
# target and the tag name the same oldest version of the system.
# shellcheck disable=SC2034
describe() {
    case $1 in
    linux-x86_64) set -- x86_64-linux-gnu x86_64-linux-gnu.2.17 so manylinux_2_17_x86_64 ;;
    linux-arm64) set -- aarch64-linux-gnu aarch64-linux-gnu.2.17 so manylinux_2_17_aarch64 ;;
    macos-x86_64) set -- x86_64-apple-darwin20 x86_64-macos.11.0 dylib macosx_11_0_x86_64 ;;
    macos-arm64) set -- aarch64-apple-darwin20 aarch64-macos.11.0 dylib macosx_11_0_arm64 ;;
    windows-x86_64) set -- x86_64-w64-mingw32 '' dll win_amd64 ;;
    *)
        echo "$0: unknown system '$1' (known: ${SYSTEMS[*]})" >&2
        return 1
        ;;
    esac
    host=$1 target=$2 library=libtoposmooth.$3 tag=$4
}

# MinGW-w64 from Debian, and zig from its makers' Python package, as $CROSS/zig.
install_compilers() {
    install_missing gcc-mingw-w64-x86-64-posix llvm python3-venv || return
    [ "$("$CROSS/zig" version 2>/dev/null)" != $ZIG_VERSION ] || return 0
    say "Installing zig $ZIG_VERSION in $CROSS"
    /usr/bin/python3 -m venv "$CROSS/venv" &&
        quietly "$CROSS/venv/bin/pip" install "ziglang==$ZIG_VERSION" &&
        ln -sf "$CROSS"/venv/lib/python3*/site-packages/ziglang/zig "$CROSS/zig"
}

# configure_for SYSTEM [OPTION...]: the library alone, in $CROSS/SYSTEM. LLVM's tools read every
# system's files.
configure_for() {
    local tools=()
    describe "$1" || return
    [ -z "$target" ] || tools=(CC="$CROSS/zig cc -target $target" AR=llvm-ar RANLIB=llvm-ranlib
        NM=llvm-nm STRIP=llvm-strip DSYMUTIL=:)
    # libtool would take this system's linker for the one in use, and pass GNU's options.
    [[ $1 != macos-* ]] || tools+=(LD=ld64)
    configure_in "$CROSS/$1" --host="$host" --without-gdal --enable-werror CFLAGS="-O2 -g0" \
        "${tools[@]}" "${@:2}"
}
