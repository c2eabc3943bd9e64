import itertools
import os
import random
import signal
import threading
import time

import numpy as np
import pytest

import monideal


@pytest.fixture
def endless(generic):
    return generic(40, 60)


def assert_engine_falls_idle():
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.1)
        if time.process_time() - before < 0.02:
            return
    pytest.fail("the search is still running")


@pytest.mark.parametrize(
    "call",
    [
        monideal.Ideal.count_components,
        monideal.Ideal.hilbert_numerator,
        lambda ideal: ideal**99,
        lambda ideal: all(ideal.iter_components()),
    ],
)
def test_ctrl_c_stops_a_call(endless, call):
    # The timer's thread can only fire if the call lets go of the GIL.
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        call(endless)
    assert_engine_falls_idle()


def interrupt_soon():
    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()


def test_ctrl_c_stops_minimising():
    rng = np.random.default_rng(1)
    # An antichain in many variables, which takes minutes to minimise.
    rows = rng.multinomial(4000, [1 / 40] * 40, size=400_000)
    rows[0, 0] += 1
    vectors = monideal._native.Vectors.from_array(rows.astype(np.uint64))
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        monideal._native.Ideal(vectors)
    assert_engine_falls_idle()


def test_ctrl_c_stops_a_search_that_finds_nothing():
    rng = random.Random(1)
    search = monideal.minimal_transversals([rng.sample(range(400), 6) for _ in range(4000)], max_size=90)
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt) as kept:
        next(search)
    assert_engine_falls_idle()
    assert kept.traceback
    with pytest.raises(RuntimeError, match="not all"):
        next(search)


def test_an_iterator_waits_for_its_reader_and_stops_when_dropped(endless):
    components = endless.iter_components()
    assert len(set(itertools.islice(components, 50_000))) == 50_000
    assert_engine_falls_idle()
    threads = len(os.listdir("/proc/self/task")) if os.path.exists("/proc") else None
    del components
    assert_engine_falls_idle()
    assert threads is None or len(os.listdir("/proc/self/task")) < threads


def test_an_iterator_gives_all(generic):
    ideal = generic(8, 80)
    assert sorted(ideal.iter_components()) == ideal.irreducible_decomposition(sort=True)


def test_limits(endless):
    with pytest.raises(TimeoutError):
        endless.irreducible_decomposition(timeout=0.02)
    assert "incomplete" in repr(endless.irreducible_decomposition(limit=3))


def test_arithmetic_obeys_its_timeout():
    rows = np.random.default_rng(1).integers(30, size=(2, 3000, 24))
    first, second = (monideal.Ideal(part) for part in rows)
    for operation in (first.quotient, first.intersection, first.join):
        with pytest.raises(TimeoutError):
            operation(second, timeout=0.05)


def test_statistics_record_only_their_own_block():
    ideal = monideal.Ideal("a*b, b*c, c*d, d*e, e*a")
    with monideal.Statistics() as outer:
        by_pivot = ideal.hilbert_numerator(algorithm="pivot")
        with monideal.Statistics() as inner:
            assert ideal.hilbert_numerator(algorithm="diagram") == by_pivot
    assert ideal.dimension(algorithm="maxsat") == 2
    assert [[effort.method for effort in record.efforts] for record in (outer, inner)] == [["pivot"], ["diagram"]]
    with pytest.raises(ValueError, match="choose from auto, pivot, diagram, separators"):
        ideal.hilbert_numerator(algorithm="tree")
