"""What the rules run: one thin script each, started by `python -m lockdownlab.steps`."""
