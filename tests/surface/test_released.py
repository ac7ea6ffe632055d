"""A program written against a release keeps working."""

import subprocess
import sys

import pytest

from tests.surface.describe import arguments, lacking, released, surface


@pytest.fixture(scope="module")
def today():
    return surface()


def test_all_that_was_released_is_still_there(today):
    assert lacking(released(), today) == {}


def test_nothing_becomes_public_by_accident(today):
    assert lacking(today, released()) == {}, "hide it, or run python -m tests.surface.describe"


def test_the_modules_need_no_import_of_their_own():
    names = "energy errors experiment instance io plot report result stats __version__"
    script = f"import pfsp_rs as pf; [getattr(pf, name) for name in {names.split()}]"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, c=2: None, False),
        (lambda a, c=2, b=1: None, True),
        (lambda a, b=2: None, True),
        (lambda a, *, b=1: None, True),
        (lambda a, b=1, *, c: None, True),
        (lambda x, b=1: None, True),
    ],
)
def test_a_changed_signature_is_noticed(changed, breaks):
    assert bool(lacking({"f": arguments(lambda a, b=1: None)}, {"f": arguments(changed)})) == breaks
