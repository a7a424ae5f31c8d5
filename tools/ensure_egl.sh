#!/bin/sh
# Installs Mesa's EGL driver if npr cannot open a context. Usage: ensure_egl.sh PYTHON
set -eu
# The -dev packages add the unversioned library names that moderngl, in the tests, opens.
packages="libegl1 libegl-mesa0 libgl1-mesa-dri libegl-dev libgl-dev"
check='import ctypes, npr; npr.info(); ctypes.CDLL("libEGL.so"); ctypes.CDLL("libGL.so")'

"$1" -c "$check" 2>/dev/null && exit 0
# shellcheck disable=SC2086
sh "$(dirname "$0")/apt_install.sh" $packages
"$1" -c "$check"
