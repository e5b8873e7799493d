"""Analyses of a column of measurements: its histogram, its curve in each group, and its series."""
