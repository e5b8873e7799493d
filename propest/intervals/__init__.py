"""Interval methods, their registry, and their exact coverage."""
