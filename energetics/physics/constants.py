"""Constants and unit factors shared by the models."""

__all__ = ["JOULES_PER_KWH", "KMH_PER_MS", "G"]

G = 9.81
"""m/s², as the sources take it. A mass in t times G is a weight in kN."""

JOULES_PER_KWH = 3.6e6
KMH_PER_MS = 3.6
