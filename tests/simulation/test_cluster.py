import io

import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import propest as pe
from propest.simulation.comparison import comparison_steps
from propest.simulation.study import Study


@pytest.fixture(scope="module")
def cluster():
    local = {
        "host": "127.0.0.1",
        "scheduler_port": 0,
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as running:
        yield running


def test_the_command_runs_on_a_scheduler(cluster, cli):
    arguments = "compare", "--pdfs", "normal", "--trials", 50, "--runs", 600
    status, out, _ = cli(*arguments, "--scheduler", cluster.scheduler_address)
    assert (status, out) == (0, cli(*arguments)[1])
    assert len(pd.read_csv(io.StringIO(out))) == 2
    assert sum(prefix.state_counts["memory"] for prefix in cluster.scheduler.task_prefixes.values()) == 6


def test_losing_a_worker_in_mid_run_changes_nothing(cluster):
    arguments, victim = (["normal", "claw"], [60, 600], ["goofy"], 2000, 100, 3), cluster.workers[0].process.process
    with Client(cluster) as client:
        killed_at = None
        for step in comparison_steps(Study.of(*arguments, 0.95), client.get_executor(pure=False)):
            if killed_at is None and step.done > 0.1:
                psutil.Process(victim.pid).kill()  # Its own kill needs an event loop on this thread.
                killed_at = step.done
    assert killed_at < 0.5
    assert not victim.is_alive()
    pd.testing.assert_frame_equal(step.result.to_frame(), pe.compare(*arguments).to_frame(), check_exact=True)
