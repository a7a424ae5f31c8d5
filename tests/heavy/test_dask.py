import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from distributed import Client, LocalCluster
from jobs import contents, wait_for, write_models

import npr


def test_a_cluster_that_loses_a_worker_writes_the_same_files(tmp_path):
    models, out = write_models(tmp_path / "models", 24), tmp_path / "out"
    options = {"passes": ["depth"], "views": 4, "size": 96}
    knot = npr.samples.knot()
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor() as pool,
    ):
        victim = min(client.run(os.getpid).values())
        address = cluster.scheduler_address
        job = pool.submit(npr.dataset.generate, models, out, scheduler=address, **options)
        wait_for(lambda: list(out.glob("samples/*/*")))
        os.kill(victim, signal.SIGKILL)
        assert not job.done()
        assert job.result(300).samples == 96
        command = [sys.executable, "-m", "npr", "dataset", models, "-o", tmp_path / "no_gl"]
        command += ["--passes=depth", "--views=4", "--size=96", f"--scheduler={address}"]
        no_driver = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "absent.json")}
        subprocess.run(command, env=os.environ | no_driver, check=True)
        assert contents(out) == contents(tmp_path / "no_gl")
        npr.dataset.generate(models, tmp_path / "by_client", scheduler=client, **options)
        composed = {"scenes": lambda index, rng: npr.arrange([knot] * 2, seed=rng), "count": 3}
        npr.dataset.generate(out=tmp_path / "scenes", scheduler=client, **composed, **options)
    npr.dataset.generate(out=tmp_path / "local_scenes", **composed, **options)
    assert contents(tmp_path / "scenes") == contents(tmp_path / "local_scenes")
    assert len(npr.dataset.open(tmp_path / "scenes")) == 12
    npr.dataset.generate(models, tmp_path / "local", **options)
    assert contents(out) == contents(tmp_path / "local") == contents(tmp_path / "by_client")
