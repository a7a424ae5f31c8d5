"""The child's script. Its arguments are a library and two files, and its input is `sys.path`."""

import pickle
import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[:] = pickle.load(sys.stdin.buffer)
    library, model_name, result_name = sys.argv[1:]
    try:
        module = runpy.run_path(str(Path(__file__).with_name(f"with_{library}.py")))
        result = module["extract"](model_name)
    except Exception as error:
        result = str(error) or type(error).__name__
    Path(result_name).write_bytes(pickle.dumps(result))
