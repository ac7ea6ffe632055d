"""What the tests of the kernels share."""

import os
from unittest import mock

import numpy as np

import pfsp_rs as pf
from pfsp_rs import _core
from pfsp_rs.search._scaled import Scaled


def on_backend(backend, instance, objective, bits=None, then=None):
    with mock.patch.dict(os.environ, PFSP_BACKEND=backend):
        scaled = Scaled(instance, objective, bits, then)
    assert scaled.problem.backend == backend
    return scaled


def in_all_lanes(instance, objective, then=None):
    for backend in _core.backends():
        for bits in (16, 32, 64):
            scaled = on_backend(backend, instance, objective, bits, then)
            assert scaled.problem.bits == bits
            yield scaled


def values(scaled, costs):
    return scaled.values(np.array(costs, dtype=np.uint64)).tolist()


def relocated(order, origin, target):
    return np.insert(np.delete(order, origin), target, order[origin])


def expected(instance, objective, orders):
    return [pf.reference.evaluate(instance, order, objective) for order in orders]
