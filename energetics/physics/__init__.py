"""Pure formulas and models. Nothing here knows a file, a language or a widget."""
