"""Running notebooks: the papermill engine, worker processes and confinement."""
