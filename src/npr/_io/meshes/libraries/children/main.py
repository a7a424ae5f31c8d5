"""The child's script. Its arguments are a library and two files, and its input is `sys.path`."""

import ctypes
import os
import pickle
import runpy
import signal
import sys
import threading
from pathlib import Path

PR_SET_PDEATHSIG = 1


def end_with_parent() -> None:
    """A killed parent closes the input. Native code may keep Python from noticing, so on Linux the
    kernel is asked as well."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(1)

    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    # On Windows, a thread that waits on the input would stall the loading of libraries.
    if sys.platform != "win32":
        threading.Thread(target=watch, daemon=True).start()


if __name__ == "__main__":
    sys.path[:] = pickle.load(sys.stdin.buffer)
    end_with_parent()
    library, model_name, result_name = sys.argv[1:]
    try:
        module = runpy.run_path(str(Path(__file__).with_name(f"with_{library}.py")))
        result = module["extract"](model_name)
    except Exception as error:
        result = " ".join(str(error).split()) or type(error).__name__
    Path(result_name).write_bytes(pickle.dumps(result))
    os._exit(0)  # A library may crash as it frees its objects.
