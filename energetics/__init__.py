"""A Jupyter kit for teaching the energetics of electric trains."""
