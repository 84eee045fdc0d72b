"""Start a script, as `python -m lockdownlab.steps SCRIPT JOB_FILE OUTPUT...`."""

import gc
import runpy
import sys

# Most of a small job is imports. Collecting garbage during them, and at exit, took a third of it.
gc.set_threshold(50_000)
runpy.run_module(f"lockdownlab.scripts.{sys.argv.pop(1)}", run_name="__main__")
gc.freeze()
