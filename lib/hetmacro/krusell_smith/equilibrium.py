"""The Krusell-Smith loop: solve households, simulate, update beliefs, repeat."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from hetmacro.krusell_smith.beliefs import Beliefs, first_beliefs, fitted_beliefs, from_vector
from hetmacro.krusell_smith.bellman import first_values, solve_values
from hetmacro.krusell_smith.economy import Economy
from hetmacro.krusell_smith.laws import Laws
from hetmacro.krusell_smith.market import GAPS, NO_GAP, tabulate
from hetmacro.krusell_smith.model import Model, build_model
from hetmacro.krusell_smith.population import population
from hetmacro.krusell_smith.settings import Settings
from hetmacro.krusell_smith.shocks import aggregate_shocks, mirrored_path
from hetmacro.krusell_smith.simulation import History, Snapshot, run
from hetmacro.numerics.arrays import Array
from hetmacro.numerics.fixed_points import Anderson
import time
def solve(economy, settings=Settings(), verbose=True, damp=1.0):
    shocks = aggregate_shocks(economy); people = population(economy, shocks)
    states = mirrored_path(shocks.Pi, settings)
    b = first_beliefs(economy, shocks)
    values=None; res=1.0; mixer=Anderson(len(b.vector()),5)
    for it in range(settings.max_iter):
        t0=time.process_time()
        model = build_model(economy, settings, shocks, people, *b)
        if values is None:
            values=first_values(model, settings.n_capital); guess=np.zeros(values.shape[:-1])
            K=np.exp(b.laws.centre); w=np.exp(-(model.histogram-model.histogram[0])/K)*np.gradient(model.histogram)
            start=Snapshot(0,K,np.outer(people.mass[0],w/w.sum()))
        values,sw=solve_values(model,values,guess,max(min(res*.01,1e-3),settings.tol*.02))
        t1=time.process_time()
        table=tabulate(model,values,guess,GAPS)
        t2=time.process_time()
        h=run(model,values,guess,table,start,states,burn_in=settings.burn_in,keep_every=10)
        start=h.last
        f=fitted_beliefs(economy,b,h)
        x,g=b.vector(),f.vector(); res=np.abs(g-x).max()
        t3=time.process_time()
        if verbose: print(it,sw,f"{res:.1e} {np.abs(g-x).argmax()} K {h.K.mean():.4f} b {b.beta:.5f} P {h.premium.mean():.4e} rb {100*h.bond_rate.mean():.3f} ex {np.abs(h.excess_demand).max():.0e} reach {f.laws.reach:.3f}",f.laws.capital[0],f.laws.premium[0],f"{t1-t0:.3f} {t2-t1:.3f} {t3-t2:.3f}")
        if res<settings.tol: break
        b=from_vector(mixer.propose(x,x+damp*(g-x)))
    return model,values,h
