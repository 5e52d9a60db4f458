"""Plots, formulas as text, pages and documents."""
