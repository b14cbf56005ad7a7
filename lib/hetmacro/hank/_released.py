"""Released names that the library does not use, put in their released places."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from hetmacro.hank import linearization
from hetmacro.hank.linearization import Input, backward_step, news_by_distance
from hetmacro.hank.steady_state import SteadyState
from hetmacro.numerics.arrays import Array


def consumption_news(steady: SteadyState, shock: Input, dates: int) -> Iterator[Array]:
    """The change in today's consumption policy when the input is s = 0, 1, ... periods away.

    It comes as `dc[s, e, a]` for `dates` distances at a time.
    """
    step = backward_step(steady)
    news = news_by_distance(steady, step, shock)
    while True:
        yield np.array([du / step.u_cc for du in islice(news, dates)])


vars(linearization).update(consumption_news=consumption_news)
