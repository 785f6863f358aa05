"""Compiling hot loops with numba.

A search state is a named tuple of arrays. Numba would copy all of it, and count references to
every array, at each call of a small function. Here a kernel allocates nothing, so it counts no
references, and `by_reference` passes the state as one pointer.
"""

import hashlib
import os
import tempfile
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, event, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Function = TypeVar("Function", bound=Callable[..., Any])
State = TypeVar("State")

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def inlined(function: Function) -> Function:
    """A `kernel` so small that its callers always take a copy."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(Function, numba.njit(function, **options))


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls. It releases the GIL, and is cached on disk."""
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    if folder and not numba.config.DISABLE_JIT:
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = theirs
    return cast(Function, compiled)


def compile_ahead(touch_kernels: Callable[[], None], say: Callable[[str], None]) -> None:
    """Run a function that calls entry points, and say so if they are not cached yet."""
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
        self._say, self._said = say, False

    def on_start(self, _: object) -> None:
        if not self._said:
            self._said = True
            self._say("Compiling the search kernels. This happens once, and takes about 30 s.")

    def on_end(self, _: object) -> None:
        pass


@cache
def _cache_folder(package: Path) -> Path | None:
    """A writable folder for this version of a package's kernels, if there is one.

    Numba only notices edits to the file of the cached function, and not to those that it calls.
    """
    support = [Path(__file__), Path(__file__).with_name("workspace.py")]
    sources = sorted([*package.glob("*.py"), *package.parent.glob("*.py"), *support])
    version = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:16]
    try:
        user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        folder = Path(numba.config.CACHE_DIR or user_cache) / "lto" / version
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return None
    return folder


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target

    def field(self, name: str) -> Any:
        member = self.target[self.target.fields.index(name)]
        return _Reference(member) if isinstance(member, types.BaseNamedTuple) else member


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@infer_getattr
class _ReferenceFields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field(name) if name in reference.target.fields else None


def _load_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    return address if isinstance(reference.field(name), _Reference) else builder.load(address)


def _take_address(typing_context: Any, target: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(target)(target), build


def _identity(state: State) -> State:
    return state


lower_getattr_generic(_Reference)(_load_field)
# Call it in the entry point itself: the pointer is only valid while its caller runs.
by_reference = _identity if numba.config.DISABLE_JIT else intrinsic(_take_address)
