# shellcheck shell=bash
# Source this on Debian 12 for x86-64 to get what builds for other systems. It installs whatever is missing.
#
# Debian's compiler comes with the source of the standard library, so it can build that for any target.
# RUSTC_BOOTSTRAP lets a stable compiler take the option that asks for this.

# apt fails if another apt is running, so calls of this take turns.
install_packages() (
    flock 9
    statuses=$(dpkg-query --show --showformat='${Status}\n' "$@" 2>&1 || true)
    if grep -qv 'ok installed' <<< "$statuses"; then
        as_root=()
        [ "$(id -u)" = 0 ] || as_root=(sudo)
        "${as_root[@]}" apt-get update -qq
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" > /dev/null
    fi
) 9< "${BASH_SOURCE[0]}"

# Two builds may start together, so calls of this take turns too, and the second finds the environment made.
install_python_tools() (
    flock 9
    folder=$1
    requirements=$2
    [ -x "$folder/bin/pip" ] || python3 -m venv "$folder"
    "$folder/bin/pip" install --quiet --disable-pip-version-check -r "$requirements"
) 9< "${BASH_SOURCE[0]}"

use_cross_tools() {
    local root
    root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
    install_packages rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64-win32
    install_python_tools "$root/target/cross/tools" "$root/release/requirements.txt"

    export PATH=$root/target/cross/tools/bin:/usr/bin:$PATH
    export CARGO_TARGET_DIR=$root/target/cross
    export RUSTC_BOOTSTRAP=1
    export MACOSX_DEPLOYMENT_TARGET=11.0
    export RUSTFLAGS="-D warnings"
}
