"""Cavallari, D'Addona and Porchia: a continuous-time economy with variable markups.

Households' arrays are indexed `[k, a, beta, employed]`: wealth, TFP, patience and employment.
Equation numbers are the paper's.
"""
