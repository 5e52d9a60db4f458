import itertools
import multiprocessing
import os
import subprocess
import sys
import time

import psutil
import pytest

from energetics.language import Text, using
from energetics.running import pool
from energetics.running.pool import parallel_map
from tests.waiting import wait_until

METHODS = sorted({pool.START_METHOD, "spawn"})


@pytest.fixture(params=METHODS)
def method(request, monkeypatch):
    monkeypatch.setattr(pool, "START_METHOD", request.param)


def test_every_item_is_done_in_the_callers_language(method):
    with using("ru"):
        done = parallel_map(str, [Text("no", str(n)) for n in range(50)], jobs=2)
        assert sorted(map(int, done)) == list(range(50))


def test_one_item_or_one_job_stays_in_this_process():
    assert list(parallel_map(lambda _: os.getpid(), [1])) == [os.getpid()]
    assert list(parallel_map(lambda _: os.getpid(), [1, 2], jobs=1)) == [os.getpid()] * 2
    assert list(parallel_map(abs, [])) == []


def test_items_are_taken_lazily():
    endless = itertools.count()
    results = parallel_map(abs, endless, jobs=2)
    assert len(list(itertools.islice(results, 10))) == 10
    results.close()
    assert next(endless) <= 14


def test_an_error_is_raised_without_waiting_for_a_slow_item(method):
    with pytest.raises(ValueError, match="non-negative"):
        list(parallel_map(time.sleep, [3600, -1], jobs=2))
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("name", METHODS)
def test_workers_die_with_a_killed_parent(name, ended):
    script = f"""
import time
from energetics.running import pool
pool.START_METHOD = {name!r}
for _ in pool.parallel_map(time.sleep, [0, 600, 600], jobs=2):
    print(flush=True)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        workers = psutil.Process(parent.pid).children(recursive=True)
        parent.kill()
    assert len(workers) >= 2
    wait_until(lambda: all(map(ended, workers)))
