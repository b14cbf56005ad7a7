from hetmacro.numerics.errors import ConvergenceError
from hetmacro.numerics.newton import follow


def test_continuation_shortens_steps_that_fail():
    def short_steps_only(t, last):
        if t - last > 0.3:
            raise ConvergenceError
        return t

    path = [t for t, _ in follow(short_steps_only, 0.0, what="it", advice="")]
    assert path == [0.25, 0.5, 0.75, 1.0]
