# shellcheck shell=bash
# The set-up that the scripts and bench/run share. Source it; it only defines.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
JOBS=${JOBS:-$(getconf _NPROCESSORS_ONLN)}
BUILD_PACKAGES=(autoconf automake g++ gcc libc6-dev libcgal-dev libgdal-dev libgmp-dev libmpfr-dev
    libtool make pkgconf)

# libtool is a long script that runs for every file, and dash is through it in half of bash's time.
[ ! -x /bin/dash ] || export CONFIG_SHELL=${CONFIG_SHELL:-/bin/dash}

say() {
    printf '== %s\n' "$*"
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# install_missing [PACKAGE...]: what the build needs, and these. Asks for root only if it must.
install_missing() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        say "No apt-get here; assuming the equivalents of: ${BUILD_PACKAGES[*]} $*"
        return
    fi
    for package in "${BUILD_PACKAGES[@]}" "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "Installing ${missing[*]}"
    # One unreachable source need not matter; the install says so if it does.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# The npm packages of package.json, for the linters and the tests, and the browser that those use.
NODE_PACKAGES=$ROOT/build-node
install_web_tools() {
    if command -v npm >/dev/null; then
        install_missing chromium
    else
        install_missing chromium nodejs npm
    fi || return
    export NODE_PATH=$NODE_PACKAGES/node_modules
    cmp -s "$ROOT/package.json" "$NODE_PACKAGES/installed.json" && return
    mkdir -p "$NODE_PACKAGES" && cp "$ROOT/package.json" "$NODE_PACKAGES" &&
        (cd "$NODE_PACKAGES" && quietly npm install --ignore-scripts --no-audit --no-fund &&
            cp package.json installed.json)
}

# The newest server that is installed, or else the one that apt would install.
postgresql_version() {
    {
        printf '%s\n' /usr/lib/postgresql/*/bin/initdb | cut -d / -f 5 | sort -rn
        apt-cache depends postgresql | sed -n 's/.*Depends: postgresql-//p'
        # Without package lists, the one that debian/ is written for.
        sed -n 's/^Package: postgresql-\(.*\)-toposmooth$/\1/p' "$ROOT/debian/control"
    } 2>/dev/null | grep -xE '[0-9]+' | sed -n 1p
}

# What building and running the extension needs, one package to a line.
postgis_packages() {
    local version
    version=$(postgresql_version)
    printf '%s\n' libproj-dev "postgresql-$version" "postgresql-$version-postgis-3" \
        "postgresql-server-dev-$version"
}

# use_ccache DIRECTORY: from here on, builds that lie equally deep in their source trees share
# their objects.
use_ccache() {
    export PATH=/usr/lib/ccache:$PATH CCACHE_DIR=$1 CCACHE_BASEDIR=$ROOT CCACHE_NOHASHDIR=1
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    printf '%s\n' "$output" >&2
    return 1
}

# Once configure exists, make keeps it up to date.
bootstrap() {
    if [ ! -x "$ROOT/configure" ] || [ ! -f "$ROOT/Makefile.in" ]; then
        (cd "$ROOT" && quietly autoreconf --install)
    fi
}

# configure_in DIRECTORY [OPTION...]
configure_in() {
    local directory=$1
    shift
    mkdir -p "$directory" && (cd "$directory" && quietly "$ROOT/configure" "$@")
}

# The ordinary optimised build, in build/. A build that is there already keeps its options.
build_default() {
    say "Building in $ROOT/build"
    bootstrap
    [ -f "$ROOT/build/Makefile" ] || configure_in "$ROOT/build"
    quietly make -C "$ROOT/build" -j"$JOBS"
}
