from hypothesis import given
from hypothesis import strategies as st

from robot.judging.pool import Pool, pool_of
from robot.logs.model import Qso

SIDE = st.sampled_from([("599", "1"), ("599", "2")])


@given(st.integers(0, 6), SIDE, SIDE, st.integers(0, 3), st.integers(0, 2), st.booleans())
def test_a_lone_line_is_offered_as_it_would_be_among_many(minute, sent, got, gap, wrong, is_paired):
    qso = Qso(None, 1, 3, "80m", "CW", "RA3AAA", "RA3BBB", ("599", "1"), ("599", "2"))
    qso.partner = qso if is_paired else None
    sought = (minute, sent, got, gap, wrong)
    assert pool_of([qso]).best(*sought) == Pool([qso]).best(*sought)
