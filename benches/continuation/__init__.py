"""Bifurcation diagrams beside AUTO-07p."""
