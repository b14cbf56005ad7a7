"""Sequence-space Jacobians with optimal portfolios (Auclert, Rognlie, Straub and Tapak 2024).

From the bottom up: `household` and `steady_state`; `linearization`, `expectations`,
`risk_sharing` and `jacobians`; `equilibrium` and `portfolios`, which take any one-account
household and any linear closure; and the paper's economies, starting with `baseline`.
"""
