"""The ways in which a risk-adjusted linearization can fail to exist or to be unique."""

from hetmacro.numerics.errors import (
    ConvergenceError,
    NoStableSolutionError,
    ParameterError,
    SolverError,
    StationarityError,
)


class ModelError(ParameterError):
    """A model's functions are not of the form that the method needs."""


class UnitElasticityError(ParameterError):
    """`psi` or a risk aversion is 1, where the wealth-consumption ratio cannot stand for value."""


class UnstableBranchError(SolverError):
    """The slopes found solve the equations, but are not the stable ones."""


class UnitRootError(NoStableSolutionError, ConvergenceError):
    """Some variable never returns to a steady state, so no search for one can succeed."""


class NoEquilibriumError(SolverError):
    """The endowment has no finite price at these preferences."""


class TaxWindowError(StationarityError):
    """At these taxes some type's share of wealth goes to zero."""
