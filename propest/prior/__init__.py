"""Matching the prior α₀ to coverage: Section 2 of the paper."""
