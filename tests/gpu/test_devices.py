"""Machines with GPUs, as a stand-in libEGL lists them, and other users of EGL."""

import re
import subprocess
from pathlib import Path

import pytest

import npr


@pytest.fixture(scope="module")
def gpus(tmp_path_factory):
    """The environment of a machine with two GPUs that cannot be opened."""
    folder, source = tmp_path_factory.mktemp("egl"), Path(__file__).with_name("stand_in_egl.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", folder / "libEGL.so.1"], check=True)
    npr.info()
    real = re.search(r"/\S+/libEGL\.so\S*", Path("/proc/self/maps").read_text())[0]
    (folder / "real_egl.so").symlink_to(real)
    return {"LD_LIBRARY_PATH": str(folder), "NPR_DEVICE": ""}


def test_a_dataset_falls_back_from_gpus_that_cannot_be_opened(run, gpus, tmp_path):
    script = f"""
        print(*npr._core.gpus())
        print(npr.dataset.generate("sample:knot", {str(tmp_path / "out")!r}, size=16).samples)
    """
    listed, samples = run(script, **gpus).splitlines()
    assert listed.split() == [str(number) for number in range(2 + len(npr._core.gpus()))]
    assert samples == "1"


@pytest.mark.usefixtures("without_gpu")
@pytest.mark.parametrize(
    ("environment", "device"),
    [
        ({"CUDA_VISIBLE_DEVICES": "0"}, "0"),
        ({"CUDA_VISIBLE_DEVICES": ""}, "software"),
        ({"CUDA_VISIBLE_DEVICES": "-1"}, "software"),
        ({"CUDA_VISIBLE_DEVICES": "", "NPR_DEVICE": "1,software"}, "1"),
    ],
)
def test_the_environment_chooses_the_device(run, gpus, environment, device):
    found = run("print(npr.info()['device'])", **gpus | environment, STAND_IN_WORKS="1")
    assert found.strip() == device


@pytest.mark.parametrize("choice", [{"NPR_DEVICE": "software"}, {"CUDA_VISIBLE_DEVICES": ""}])
def test_a_gpu_that_is_ruled_out_does_not_stand_in_for_mesa(run, gpus, choice, tmp_path):
    script = """
        try:
            npr.info()
        except npr.ContextError as error:
            print(error)
    """
    said = run(script, **gpus | choice, STAND_IN_VENDOR="NVIDIA", XDG_CACHE_HOME=str(tmp_path))
    assert "no Mesa, only the driver of NVIDIA" in said
    assert "apt-get install" in said


@pytest.mark.usefixtures("without_gpu")
def test_software_survives_a_fork_beside_a_gpu(run, gpus):
    script = """
        samples = npr.dataset.OnTheFly("sample:knot", styles=[], passes=["color"], size=16)
        print(samples[0]["color"].sum())
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply(samples.__getitem__, [0])["color"].sum())
    """
    parent, child = run(script, **gpus | {"NPR_DEVICE": "software"}, STAND_IN_WORKS="1").split()
    assert parent == child


@pytest.mark.usefixtures("without_gpu")
@pytest.mark.parametrize("theirs_first", [True, False])
def test_a_fork_leaves_another_librarys_contexts_alone(run, theirs_first):
    script = f"""
        import ctypes, moderngl
        from ctypes import c_void_p as pointer
        if not {theirs_first}:
            npr.info()
        egl = ctypes.CDLL("libEGL.so.1")
        egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = pointer
        other = moderngl.create_context(standalone=True, backend="egl")
        stored = other.buffer(b"kept")
        display = pointer(egl.eglGetPlatformDisplay(0x31DD, None, None))  # surfaceless
        egl.eglInitialize(display, None, None)
        egl.eglBindAPI(0x30A2)  # OpenGL
        context = pointer(egl.eglCreateContext(display, None, None, None))
        npr.info()
        if os.fork() == 0:
            print(npr.info()["device"], flush=True)
            os._exit(0)
        os.wait()
        print(stored.read().decode(), egl.eglMakeCurrent(display, None, None, context))
    """
    assert run(script, NPR_DEVICE="software").split() == ["software", "kept", "1"]
