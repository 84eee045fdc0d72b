"""Compiled code, kept on disk by the hash of its source, and safe to share between jobs."""

import hashlib
import os
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import IO, Any

import numba
import platformdirs
from llvmlite import binding

from lockdownlab.model import driver, lanes

_KERNEL_FILES = ("lanes.py", "radius.py")
_SOLVER_FILES = (
    "compiling.py",
    "driver.py",
    "events.py",
    "failures.py",
    "sampling.py",
    "source.py",
    "stepping.py",
)
_COMPILING = threading.Lock()
_ABANDONED_SECONDS = 600


def cache_folder() -> Path:
    """Where compiled kernels are kept. Deleting it is always safe."""
    return Path(os.environ.get("LOCKDOWNLAB_CACHE") or platformdirs.user_cache_dir("lockdownlab"))


@cache
def compiled_driver(width: int = lanes.LANES, by_chance: bool = False) -> Any:
    """`driver.run_batch`, compiled."""
    signature = driver.signature(width, by_chance)
    compiler = numba.njit(signature, cache=True, nogil=True, error_model="numpy")
    key = f"{driver.__file__} {width} {by_chance} {_texts(_SOLVER_FILES)}"
    return _cached(key, lambda _: compiler(driver.run_batch))


@cache
def compiled_function(function: Callable[..., Any], signature: str) -> Any:
    """A plain function of ours, compiled. Whatever it calls must stand in the same file."""
    compiler = numba.njit(signature, cache=True, nogil=True, error_model="numpy")
    file = Path(function.__code__.co_filename)
    key = f"{file} {function.__name__} {file.read_text('utf-8')}"
    return _cached(key, lambda _: compiler(function))


@cache
def compiled_kernel(source: str, width: int = lanes.LANES) -> Any:
    """The generated `source`, compiled to a C function."""

    def build(folder: Path) -> Any:
        path = folder / "kernel.py"
        if not path.exists():
            path.write_text(source)
        # Numba finds a cached function's globals through its module's name.
        module = sys.modules[f"kernel_{folder.name}"] = ModuleType(f"kernel_{folder.name}")
        exec(compile(source, str(path), "exec"), vars(module))
        compiler = numba.cfunc(lanes.kernel_signature(width), cache=True, error_model="numpy")
        return compiler(module.kernel)

    return _cached(f"{width} {source}", build)


def _cached(key: str, build: Callable[[Path], Any]) -> Any:
    name = hashlib.sha256((_toolchain() + key).encode()).hexdigest()[:24]
    try:
        return _build_in(cache_folder() / name, build)
    except OSError:
        # A full, read-only or busy cache costs time, but must not stop the work.
        with tempfile.TemporaryDirectory() as temporary:
            return _build_in(Path(temporary) / name, build)


def _build_in(folder: Path, build: Callable[[Path], Any]) -> Any:
    folder.parent.mkdir(parents=True, exist_ok=True)
    seal = folder.with_suffix(".sha256")
    with _COMPILING, folder.with_suffix(".lock").open("a") as lock:
        is_alone = _locked(lock)
        # Loading damaged machine code could crash or, worse, compute something else.
        sealed = seal.read_bytes() if seal.exists() else b""
        if not folder.exists() or sealed != _checksum(folder):
            if folder.exists() and (is_alone or _is_abandoned(folder)):
                shutil.rmtree(folder)
            folder.mkdir()  # without a lock, this fails for all but the first job to get here
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled = build(folder)
        finally:
            numba.config.CACHE_DIR = usual
        if (checksum := _checksum(folder)) != sealed:
            seal.write_bytes(checksum)
    return compiled


def _locked(file: IO[str]) -> bool:
    """Wait for the lock, which lasts until the file is closed. Some file systems have none."""
    with suppress(ImportError, OSError):
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX)
        return True
    return False


def _is_abandoned(folder: Path) -> bool:
    return time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS


def _checksum(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file():
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest().encode()


@cache
def _toolchain() -> str:
    tools = [sys.version, numba.__version__, binding.get_host_cpu_name()]
    return "\n".join([*tools, _texts(_KERNEL_FILES)])


def _texts(files: tuple[str, ...]) -> str:
    return "\n".join(Path(__file__).with_name(file).read_text("utf-8") for file in files)
