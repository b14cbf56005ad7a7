"""Numerical tools that belong to no one paper."""
