"""The draws of each parameter."""

from lockdownlab.analyses.displays import draws_panels

panels = draws_panels
