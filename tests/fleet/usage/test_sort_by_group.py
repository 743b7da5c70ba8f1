import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.usage.arrays import sort_order

# Some of these are too close, beside the large one, for a joint key to tell apart.
VALUES = st.sampled_from([-3.5, 0.0, 1e-9, 2e-9, 7.0, 1e9])


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from([0, 1, 10**7]), VALUES, st.integers(0, 2)), max_size=30))
def test_the_order_is_that_of_a_stable_sort(rows):
    order = sort_order(*np.array(rows).reshape(-1, 3).T)
    assert order.tolist() == sorted(range(len(rows)), key=rows.__getitem__)
