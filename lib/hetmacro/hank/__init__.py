"""Sequence-space Jacobians with optimal portfolios (Auclert, Rognlie, Straub and Tapak 2024).

From the bottom up: `household` and `steady_state`; `linearization`, `expectations`,
`asset_paths`, `risk_sharing` and `jacobians`; `equilibrium`, `portfolios`, `incomplete`, `bounded`
and `assets`, which take any one-account household and any linear closure; and the paper's
economies, `baseline`, `fisher`, `production` and `appendix`.
"""
