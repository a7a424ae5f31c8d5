#!/bin/sh
# Installs Mesa's EGL driver if npr cannot open a context. Usage: ensure_egl.sh PYTHON
set -eu
# The -dev packages add the unversioned library names that moderngl, in the tests, opens.
packages="libegl1 libegl-mesa0 libgl1-mesa-dri libegl-dev libgl-dev"
check='import ctypes, npr; npr.info(); ctypes.CDLL("libEGL.so"); ctypes.CDLL("libGL.so")'

"$1" -c "$check" 2>/dev/null && exit 0
if [ "$(id -u)" = 0 ]; then
    as_root=""
elif sudo -n true 2>/dev/null; then
    as_root="sudo"
else
    as_root="none"
fi
if [ "$as_root" = none ] || ! command -v apt-get >/dev/null; then
    echo "Mesa's EGL driver is missing. On Debian or Ubuntu, run:" >&2
    echo "    sudo apt-get update && sudo apt-get install -y $packages" >&2
    exit 1
fi
$as_root apt-get update -q
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $packages
"$1" -c "$check"
