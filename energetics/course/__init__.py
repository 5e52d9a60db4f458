"""Ciphers, variant tables, assignments as lists of steps, and marking."""
