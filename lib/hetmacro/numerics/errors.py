"""The errors of the library. Each message names the cause and what to change."""


class HetmacroError(Exception):
    """A failure that the user can act on; the command line prints it without a traceback."""


class ParameterError(HetmacroError, ValueError):
    """A parameter is unknown, of the wrong type or impossible."""


class DataError(HetmacroError, ValueError):
    """A file cannot be read as what it should hold."""


class SolverError(HetmacroError, RuntimeError):
    """A solver has no checked answer to return."""


class ConvergenceError(SolverError):
    """An iteration stopped short of its tolerance."""


class BracketError(SolverError):
    """A function has the same sign at both ends of the interval searched."""


class StationarityError(SolverError):
    """A process has no stationary law, or more than one."""


class ManyStableSolutionsError(StationarityError):
    """More roots are stable than there are states."""


class NoStableSolutionError(StationarityError):
    """Fewer roots are stable than there are states, or they do not span the states."""


class SingularPencilError(StationarityError):
    """The linearized equations are dependent, so some variable is left undetermined."""


class AccuracyError(SolverError):
    """A solution exists but fails an accuracy check, as when the top of a grid binds."""
