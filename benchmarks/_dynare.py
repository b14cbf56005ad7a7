"""The economy of Mertens and Judd written out agent by agent, and solved by Dynare at order 3."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy.io import loadmat

from hetmacro.numerics.arrays import Array
from hetmacro.perturbation.derivatives import Argument
from hetmacro.perturbation.economy import Calibration

# Dynare dates a holding by when it is chosen, so today's state is k(-1).
AGENT = """
c{i} + k{i} + p*b{i} = R*k{i}(-1) + b{i}(-1) + w*psi{i}/Psi;
# barrier{i} = 2*nu_1*((k_ss - k_lower)^(-3) - (k{i} + b{i} - k_lower)^(-3));
c{i}^(-gamma) = beta*(R(+1)*c{i}(+1)^(-gamma) - barrier{i} - 2*nu_2*(k{i} - k_ss));
p*c{i}^(-gamma) = beta*(c{i}(+1)^(-gamma) - barrier{i} - 2*nu_3*b{i});
psi{i} = psi_intercept + rho_psi*psi{i}(-1)
    + (psi_vol_intercept + psi_vol_slope*psi{i}(-1))*theta{i};
"""

# The first solve warms Octave up. Third-order rules depend on the shocks' variance alone.
MODEL = """
var K Psi R w p z {variables};
varexo epsilon {shocks};
parameters {names};
{values}
model;
K = ({capital})/{n};
Psi = ({efficiency})/{n};
R = 1 - delta + alpha*z*K^(alpha - 1);
w = (1 - alpha)*z*K^alpha;
{bonds} = 0;
z = 1 - rho_z + rho_z*z(-1) + sigma_z*epsilon;
{agents}
end;
steady_state_model;
K = k_ss; Psi = psi_ss; R = 1/beta; w = (1 - alpha)*k_ss^alpha; p = beta; z = 1;
{at_rest}
end;
shocks;
var epsilon = shock_bound^2/3;
{variances}
end;
options_.threads.k_order_perturbation = 1;
stoch_simul(order=3, irf=0, nomoments, nocorr, nofunctions, noprint);
verbatim;
seconds = zeros(1, {repeats});
for repeat = 1:{repeats}
    start = cputime;
    dr = resol(0, M_, options_, oo_);
    seconds(repeat) = cputime - start;
end
rows = char(M_.endo_names(dr.order_var)); release = dynare_version;
x = dr.ghx; xx = dr.ghxx; xxx = dr.ghxxx; ss = dr.ghs2; xss = dr.ghxss; n_static = M_.nstatic;
save('-v6', 'rules.mat', 'seconds', 'rows', 'release', 'x', 'xx', 'xxx', 'ss', 'xss', 'n_static');
end;
"""


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Dynare's derivatives by kind ("xss" is once in a state and twice in sigma), and its times."""

    version: str
    seconds: list[float]
    rows: list[str]
    states: list[str]
    derivatives: dict[str, Array]

    def derivative(self, variable: str, arguments: Sequence[Argument]) -> float:
        holdings = [argument for argument in arguments if not isinstance(argument, str)]
        column = 0
        for state, agent in holdings:
            column = column * len(self.states) + self.states.index(f"{state}{agent}")
        kind = "x" * len(holdings) + "s" * (len(arguments) - len(holdings))
        return self.derivatives[kind][self.rows.index(variable), column]


def is_installed() -> bool:
    if shutil.which("octave-cli") is None:
        return False
    return _octave("exit(exist('dynare') == 0)", Path.cwd()).returncode == 0


def solve(cal: Calibration, n_agents: int, repeats: int) -> Rules:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "economy.mod").write_text(_source(cal, n_agents, repeats), encoding="utf-8")
        run = _octave("dynare economy nolog", folder)
        if not (folder / "rules.mat").exists():
            sys.exit(f"Dynare failed:\n{run.stdout[-2000:]}{run.stderr[-2000:]}")
        saved = loadmat(folder / "rules.mat")
    rows = [row.strip() for row in saved["rows"]]
    return Rules(
        version=saved["release"].item(),
        seconds=np.ravel(saved["seconds"]).tolist(),
        rows=rows,
        states=rows[int(saved["n_static"].item()) :][: saved["x"].shape[1]],
        derivatives={kind: saved[kind] for kind in ("x", "xx", "xxx", "ss", "xss")},
    )


def _octave(command: str, folder: Path) -> subprocess.CompletedProcess[str]:
    arguments = ["octave-cli", "--quiet", "--no-history", "--eval", command]
    return subprocess.run(
        arguments, cwd=folder, capture_output=True, text=True, check=False, encoding="utf-8"
    )


def _source(cal: Calibration, n_agents: int, repeats: int) -> str:
    def each(template: str, joint: str = "\n") -> str:
        return joint.join(template.format(i=i) for i in range(1, n_agents + 1))

    values = asdict(cal) | {"k_ss": cal.k_ss, "c_ss": cal.c_ss, "psi_ss": cal.psi_ss}
    del values["tfp_in_logs"]
    return MODEL.format(
        n=n_agents,
        repeats=repeats,
        variables=each("c{i} k{i} b{i} psi{i}", " "),
        shocks=each("theta{i}", " "),
        names=" ".join(values),
        values="\n".join(f"{name} = {value!r};" for name, value in values.items()),
        capital=each("k{i}(-1)", " + "),
        efficiency=each("psi{i}", " + "),
        bonds=each("b{i}", " + "),
        agents=each(AGENT),
        at_rest=each("c{i} = c_ss; k{i} = k_ss; b{i} = 0; psi{i} = psi_ss;"),
        variances=each("var theta{i} = shock_bound^2/3;"),
    )
