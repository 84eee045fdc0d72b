"""Execute the tutorial, and write a copy that holds no time and no path of this machine."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellExecutionError
from nbclient.util import run_sync
from nbconvert.preprocessors import ExecutePreprocessor

from lockdownlab.errors import LockdownlabError
from lockdownlab.files import write_text
from lockdownlab.steps.job import Job, main


def execute(job: Job) -> None:
    notebook = nbformat.reads(job.settings["notebook"], 4)
    paths = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    # In an empty folder the tutorial finds the bundled study, and none of the user's settings.
    with TemporaryDirectory() as folder:
        os.environ |= {
            "PYTHONPATH": os.pathsep.join(str(Path(x).resolve()) for x in paths if x),
            "IPYTHONDIR": folder,
            "MPLBACKEND": "inline",
            "TQDM_DISABLE": "1",
        }
        kernel = AsyncKernelManager(
            kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),  # so, this very Python
            transport="ipc",
            connection_file=f"{folder}/k.json",
        )
        runner = ExecutePreprocessor(record_timing=False, startup_timeout=300)
        try:
            runner.preprocess(notebook, {"metadata": {"path": folder}}, km=kernel)
        except CellExecutionError as error:
            raise LockdownlabError(f"a cell failed with {error.ename}: {error.evalue}") from None
        finally:
            run_sync(kernel.shutdown_kernel)(now=True)
    for cell in (x for x in notebook.cells if x.cell_type == "code"):
        # Python's warnings name the files that raised them, so they go to the log instead.
        warnings = [x for x in cell.outputs if x.get("name") == "stderr"]
        sys.stderr.writelines(x.text for x in warnings)
        cell.outputs = [x for x in cell.outputs if x not in warnings]
    write_text(job.output, nbformat.writes(notebook) + "\n")


if __name__ == "__main__":
    main(execute)
