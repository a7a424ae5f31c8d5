"""Threads, forks, other OpenGL users, missing drivers and long runs."""

import gc
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import moderngl
import numpy as np
import pytest
from shapes import sphere

import npr
from npr._gpu import glsl, graph, job


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
@pytest.mark.slow
def test_workers_draw_what_the_parent_drew(run, method):
    if method == "fork" and not npr.info()["software"]:
        pytest.skip("a hardware context cannot be closed for a fork")
    lines = run(f"""
        print(digest())
        with multiprocessing.get_context("{method}").Pool(2) as pool:
            print(*pool.map(digest, [30] * 3))
        print(digest())
    """).split()
    assert lines == [lines[0]] * 5


@pytest.mark.usefixtures("without_gpu")
def test_fork_while_another_thread_draws(run):
    lines = run("""
        print(digest(), flush=True)
        worker = threading.Thread(target=lambda: [digest() for _ in range(40)])
        worker.start()
        for _ in range(3):
            if os.fork() == 0:
                print(digest(), flush=True)
                os._exit(0)
            os.wait()
        worker.join()
    """).split()
    assert lines == [lines[0]] * 4


def test_a_fork_that_bypasses_python_raises_instead_of_hanging(run):
    assert "spawn" in run("""
        import ctypes
        digest()
        if ctypes.PyDLL(None).fork() == 0:
            try:
                digest()
            except npr.ContextError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """)


def test_same_bytes_in_any_process_with_any_threads(run):
    first = run("print(digest())", PYTHONHASHSEED="1")
    busy = "npr.comic(npr.samples.knot(), size=64, bands=5); digest(99); print(digest())"
    assert run(busy, PYTHONHASHSEED="2", LP_NUM_THREADS="1") == first


@pytest.mark.parametrize(
    ("environment", "cause"),
    [
        ({"__EGL_VENDOR_LIBRARY_FILENAMES": "/absent.json"}, "apt-get install"),
        ({"NPR_DEVICE": "77"}, "NPR_DEVICE"),
    ],
)
def test_without_a_driver_the_error_says_what_to_do(run, environment, cause):
    script = """
        for _ in range(2):
            try:
                digest()
            except npr.ContextError as error:
                print(error)
    """
    assert run(script, **environment).count(cause) == 2


def test_without_libegl(run, tmp_path):
    (tmp_path / "libEGL.so.1").write_bytes(b"")
    script = """
        try:
            npr.info()
        except npr.ContextError as error:
            print(error)
    """
    assert "libegl1" in run(script, LD_LIBRARY_PATH=str(tmp_path))


def test_the_call_after_ctrl_c_works(run):
    before, word, after = run("""
        print(digest())
        signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs ignore it
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            while True:
                npr.comic(scene, size=1024)
        except KeyboardInterrupt:
            print("interrupted", digest())
    """).split()
    assert (word, after) == ("interrupted", before)


@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="it reserves terabytes")
@pytest.mark.parametrize("room", [400e6, 1500e6])
@pytest.mark.slow
def test_a_failed_allocation_is_a_memory_error(run, room):
    before, after = run(f"""
        import resource
        print(digest())
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + {room:.0f},) * 2)
        try:
            npr.comic(scene, size=8000)
        except MemoryError:
            print(digest())
    """).split()
    assert after == before


def test_importing_loads_nothing_heavy(run):
    assert run("print(*{'trimesh', 'scipy', 'IPython'} & set(sys.modules))").strip() == ""


def test_a_bare_import_leaves_the_extras_for_later():
    late = {"trimesh", "scipy", "IPython", "PIL", "json", "html", "npr.dataset", "npr.filters"}
    code = "import npr, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "npr" in loaded
    assert not late.intersection(loaded)


def test_names_that_load_late_are_listed_and_found(run):
    run("""
        assert set(npr.__all__) <= set(dir(npr)) and not hasattr(npr, "comics")
        from npr import filters, show, text
        assert show is npr.show and filters is npr.filters and callable(text)
        assert all(hasattr(npr, name) for name in npr.__all__)
    """)


def test_made_on_one_thread_drawn_on_four_dropped_on_another():
    with ThreadPoolExecutor(1) as maker:
        held = [maker.submit(npr.samples.machine_part).result()]

    def draw(azimuth):
        return npr.comic(held[0], size=48 + azimuth % 3, camera=npr.Orbit(azimuth))

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(draw, range(0, 320, 20)))
    assert all(np.array_equal(draw(20 * i), image) for i, image in enumerate(together))
    with ThreadPoolExecutor(1) as dropper:
        dropper.submit(held.clear).result()
    assert npr.comic(sphere(), size=32).min() < 100


def test_beside_moderngl():
    expected = npr.comic(sphere(), size=32)
    context = moderngl.create_standalone_context(backend="egl")
    target = context.simple_framebuffer((2, 2))
    target.use()
    for level in (51, 102):
        assert np.array_equal(npr.comic(sphere(), size=32), expected)
        target.clear(level / 255, 0, 0)
        assert target.read()[0] == level
    context.release()


def test_the_call_after_a_bad_shader_works(monkeypatch):
    expected = npr.comic(sphere(), size=32)
    read_file = glsl._text
    broken = '#include "lib/common.glsl"\nout vec4 r;\nvoid main() { r = nonsense; }'
    monkeypatch.setattr(glsl, "_text", lambda name: broken if name == "bad" else read_file(name))
    with pytest.raises(npr.ShaderError, match=r"(?s)bad does not compile.*0[:(]3\b.*nonsense"):
        job.read([(graph.screen("bad", (4, 4), "rgba8"), 4)])
    with pytest.raises(npr.ShaderError, match="needs a"):
        job.read([(graph.screen("frame/resize.frag", (4, 4), "rgba8"), 4)])
    assert np.array_equal(npr.comic(sphere(), size=32), expected)


@pytest.mark.slow
def test_memory_threads_and_descriptors_level_off():
    ball = sphere(detail=3)

    def frames(count):
        for i in range(count):
            textured = npr.Material(texture=np.full((128, 128), i % 9 / 9))
            mesh = npr.Mesh(
                ball.vertices * (1 + i), ball.faces, uv=ball.vertices[:, :2], material=textured
            )
            npr.render(mesh, ["color", "depth"], size=(20 + i % 61, 20 + i % 47))
        gc.collect()
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE"), *(
            len(os.listdir(f"/proc/self/{x}")) for x in ("task", "fd")
        )

    before, after = frames(200), frames(1000)
    assert after[0] - before[0] < 25e6  # a leak of each frame's mesh alone would be 130 MB
    assert after[1] <= before[1] + 1  # a joined thread may linger in /proc for a moment
    assert after[2] <= before[2]


@pytest.mark.slow
def test_llvmpipe_frees_no_fence_that_is_still_locked(run, tmp_path):
    if "llvmpipe" not in npr.info()["renderer"] or "LD_PRELOAD" in os.environ:
        pytest.skip("it needs llvmpipe, and the C library's own allocator")
    library, source = tmp_path / "slow_unlock.so", Path(__file__).with_name("slow_unlock.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library], check=True)
    said = run(
        "for _ in range(150): npr.render(scene, ['comic', 'pencil'], size=32)",
        LD_PRELOAD=str(library),
        LP_NUM_THREADS="2",
        GLIBC_TUNABLES="glibc.malloc.tcache_count=0:glibc.malloc.perturb=85",
    )
    assert set(said.split()) == {"kept"}


@pytest.mark.parametrize("is_chosen", [False, True])
def test_llvmpipe_threads_get_a_processor_each_unless_their_number_is_chosen(
    run, is_chosen, monkeypatch
):
    if "llvmpipe" not in npr.info()["renderer"] or len(os.sched_getaffinity(0)) < 2:
        pytest.skip("it needs llvmpipe and two processors")
    monkeypatch.delenv("LP_NUM_THREADS", raising=False)
    said = run(
        """
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
        digest()
        os.chdir("/proc/self/task")
        names = {int(t): open(f"{t}/comm").read() for t in os.listdir()}
        own = [t for t, name in names.items() if name.strip() in ("llvmpipe-0", "llvmpipe-1")]
        print(*(len(os.sched_getaffinity(t)) for t in (0, *own)))
        print(len(set.union(*map(os.sched_getaffinity, own))))
        """,
        **({"LP_NUM_THREADS": "2"} if is_chosen else {}),
    )
    assert said.split() == list("2222" if is_chosen else "2112")
