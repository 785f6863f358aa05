"""Compiling hot loops with numba.

A *kernel* is a compiled function. It allocates nothing, so numba need not count references in it.
Python calls an `entry_point`, which calls functions that are marked `kernel` or `inlined`.
"""

import hashlib
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types import unliteral

from lto.files.caches import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_ANNEALING = Path(__file__).resolve().parents[1]
_LTO = _ANNEALING.parent
_PROBLEMS = _LTO / "problems"
# Any kernel may use what is in these, or in this package.
_SHARED_FILES = (_LTO / "arrays.py", _LTO / "lsns" / "bulk.py")

# No counting of references, no exception on division by zero, and no wrapper for C.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# Numba's own cache ignores NUMBA_BOUNDSCHECK, and would serve unchecked code in spite of it.
_CHECKS_BOUNDS = bool(numba.config.BOUNDSCHECK)


class _UnfinishedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Numba would optimise and assemble a kernel anew at each level of its callers.

    Only the copy inside an entry point ever runs, so skipping the others halves the wait.
    """

    _final_module: Any

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._shared_module = self._get_module_for_linking()
        self._finalized = False
        self._final_module = self._final_module.clone()
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class _KernelCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        self.state.library = _UnfinishedLibrary(codegen, function.__qualname__)
        return super().compile_extra(function)


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """A damaged cache or a full disk costs a compilation, and not the plan."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Numba rereads the environment as it compiles, but the folder was chosen on import.
        if bool(numba.config.BOUNDSCHECK) != _CHECKS_BOUNDS:
            return
        with suppress(Exception):
            super().save_overload(signature, compiled)


def _compile_for_kernels(function: Callable[..., Any], **more: bool) -> Any:
    options = {"no_cpython_wrapper": True, "pipeline_class": _KernelCompiler, **_OPTIONS, **more}
    compiled = numba.njit(function, **options)
    if not numba.config.DISABLE_JIT:
        # Each constant argument would otherwise get a copy of the kernel, and of all that it calls.
        template = compiled.get_call_template
        compiled.get_call_template = lambda given, named: template([*map(unliteral, given)], named)
    return compiled


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    # Unless that is refused, numba would inline a kernel that it first meets in an `inlined` one.
    return cast(Function, _compile_for_kernels(function, forceinline=False))


def inlined(function: Function) -> Function:
    """A `kernel` so small that its callers always take a copy."""
    return cast(Function, _compile_for_kernels(function, forceinline=True))


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls. It releases the GIL, and is cached on disk."""
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    folder = _cache_folder(_package_of(function))
    if folder and not numba.config.DISABLE_JIT:
        users_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(folder)
        try:
            with suppress(RuntimeError):  # Numba found the folder unwritable after all.
                compiled._cache = _OptionalCache(function)
        finally:
            numba.config.CACHE_DIR = users_folder
    return cast(Function, compiled)


def compile_ahead(touch_kernels: Callable[[], object], say: Callable[[str], None]) -> None:
    """Run `touch_kernels`, which calls entry points. If they must be compiled, `say` hears it."""
    done: Future[None] = Future()

    def work() -> None:
        try:
            with event.install_listener("numba:compile", _CompileNotice(say)):
                touch_kernels()
            done.set_result(None)
        except BaseException as error:
            done.set_exception(error)

    # LLVM swallows Ctrl-C or sits on it for seconds, so the main thread only waits.
    Thread(target=work, daemon=True).start()
    done.result()


class _CompileNotice(event.Listener):  # type: ignore[misc]
    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say

    def on_start(self, _: object) -> None:
        _announce_compiling(self._say)

    def on_end(self, _: object) -> None:
        pass


@lru_cache(maxsize=1)
def _announce_compiling(say: Callable[[str], None]) -> None:
    """Only once to the same hearer, though a method may ready its kernels in several goes."""
    say("Compiling the search kernels. This happens once, and takes about a minute.")


def _package_of(function: Callable[..., Any]) -> Path:
    """The folder with every kernel that a function may call, besides the shared ones."""
    file = Path(function.__code__.co_filename).resolve()
    for folder in file.parents:
        if folder.parent == _PROBLEMS:
            return folder
    return file.parent


@cache
def _cache_folder(package: Path) -> Path | None:
    """A writable folder for this version of a package's kernels, if there is one.

    Numba only notices edits to the file of the cached function, and not to those that it calls.
    """
    sources = sorted({*package.rglob("*.py"), *_ANNEALING.rglob("*.py"), *_SHARED_FILES})
    version = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:16]
    name = f"{version}-checked" if _CHECKS_BOUNDS else version
    return cache_folder(name, preferred=numba.config.CACHE_DIR)
