import os
import signal
import threading
import time

from distributed import LocalCluster

import circdom


def test_a_cluster_gives_the_same_results_with_a_worker_killed(command, tmp_path):
    output = tmp_path / "cluster.jsonl"
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": str(tmp_path),
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        rows_at_kill = []

        def kill_a_worker():
            for _ in range(6000):
                if output.exists() and output.stat().st_size:
                    os.kill(cluster.workers[0].pid, signal.SIGKILL)
                    rows_at_kill.append(output.read_text().count("\n"))
                    return
                time.sleep(0.01)

        killer = threading.Thread(target=kill_a_worker)
        killer.start()
        status, *_ = command(
            "census", 43, "--degree", 8, "-o", output, "--scheduler", cluster.scheduler_address
        )
        killer.join()
    assert status == 0 and rows_at_kill[0] < 285
    circdom.census(43, 8, tmp_path / "local.jsonl", workers=1)
    assert sorted(output.read_text().splitlines()) == sorted(
        (tmp_path / "local.jsonl").read_text().splitlines()
    )
