"""The way between positions and sequences."""

from hypothesis import given
from hypothesis import strategies as st

from pfsp_rs.algorithms import decode, encode


def test_decoding_ranks_as_in_the_study():
    assert decode([0.1434, -0.3456, 2.567]).tolist() == [1, 0, 2]


@given(st.permutations(range(12)))
def test_encoding_round_trips(sequence):
    assert decode(encode(sequence)).tolist() == sequence
