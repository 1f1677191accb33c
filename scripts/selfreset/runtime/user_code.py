"""Compiles a user's function and its helpers as they are now, once for each distinct content.

numba builds the globals of a function into its machine code, and never frees that code. So we
compile copies, and find them again by a hash of all that they read. Floats stay out of both: the
code loads them from a small array, and a scan over a parameter then compiles only once.
"""

import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any
from weakref import WeakSet

import numba
import numpy as np
from numba import types
from numba.core import ir
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions
from numba.core.untyped_passes import IRProcessing

from selfreset.parameters.contents import Contents, compile_options, is_compiled, python_function
from selfreset.parameters.functions import UserFunction
from selfreset.runtime.random.instructions import intrinsic

# The array starts with whether a call has failed, and the three arguments of that call.
FAILED, _FIRST_NUMBER = 0, 4
# These would hide a function from the checks of its indices, or from the pass below.
_DROPPED_OPTIONS = ("parallel", "inline", "nopython", "forceobj", "looplift")


@dataclass
class Code:
    memory: np.ndarray
    function: Any = None
    address: int = 0
    users: WeakSet[UserFunction] = field(default_factory=WeakSet)  # who relies on the memory


_KNOWN: dict[Any, list[Code]] = {}
_LOCK = threading.RLock()


def note_failure(*arguments: float) -> None:
    """In compiled code, writes the arguments of a failed call to the function's array."""


def user_code(
    contents: Contents, user: UserFunction, signature: Any = None, main: Any = None
) -> Code:
    """It holds the present values for as long as ``user`` lives.

    With a ``signature`` it is compiled at once, and has an address. ``main`` is the function that
    the user named.
    """
    numbers = np.array(list(contents.numbers.values()))
    with _LOCK:
        known = _KNOWN.setdefault((contents.digest_without_numbers, signature), [])
        same = (
            code for code in known if np.array_equal(code.memory[_FIRST_NUMBER:], numbers, True)
        )
        code = next(same, None) or next((code for code in known if not code.users), None)
        if code is None:
            known.append(code := _compile(contents, signature, main))
        code.memory[FAILED], code.memory[_FIRST_NUMBER:] = 0, numbers
        code.users.add(user)
        return code


def refreshed(function: UserFunction) -> Callable[..., Any]:
    """To call from Python: what numba had compiled is compiled anew, and the rest is not."""
    if not function.contents.uses_numba:
        return function.bound

    def compiled_anew(helper: Any) -> Any:
        if not hasattr(helper, "py_func"):
            return None
        return user_code(Contents(helper, function.module), function).function

    def vectorized(given: Any, plain: FunctionType) -> Any:
        return np.vectorize(plain) if is_compiled(given) else plain

    return function.contents.copy(vectorized, keep=compiled_anew)


def _compile(contents: Contents, signature: Any, main: Any) -> Code:
    try:
        return _compile_copies(contents, signature, main, lambda _: None)
    except Exception as error:
        if signature is None:
            raise

        def untouched(helper: Any) -> Any:
            is_ours = helper is contents.root
            return None if is_ours or helper is main or hasattr(helper, "py_func") else helper

        try:  # a helper may be known to numba in another way, such as by `overload`
            code = _compile_copies(contents, signature, main, untouched)
        except Exception:
            raise error from None
    warnings.warn(
        "a helper that is not marked with numba.njit is used as numba first compiled it; "
        "restart Python if you have changed a value that it reads",
        stacklevel=2,
    )
    return code


def _compile_copies(
    contents: Contents, signature: Any, main: Any, keep: Callable[[Any], Any]
) -> Code:
    code = Code(np.zeros(_FIRST_NUMBER + len(contents.numbers)))
    start = code.memory.ctypes.data
    places = {key: start + 8 * index for index, key in enumerate(contents.numbers, _FIRST_NUMBER)}
    restricted = []

    def jitted(given: Any, copy: FunctionType) -> Any:
        options, signatures = compile_options(given)
        options = {key: options[key] for key in options if key not in _DROPPED_OPTIONS}
        if given is main or not is_compiled(given):
            options.setdefault("error_model", "numpy")
        own = {name: place for (of, name), place in places.items() if of is python_function(given)}
        compiler = type("Compiler", (_Compiler,), {"places": own, "start": start})
        jit: Any = numba.njit
        options |= {"boundscheck": True, "pipeline_class": compiler}
        dispatcher = jit(_without_keyword_only(copy), **options)
        restricted.append((dispatcher, signatures))
        return dispatcher

    code.function = contents.copy(jitted, keep)
    for dispatcher, signatures in reversed(restricted):
        for each in signatures:
            dispatcher.compile(each)
        if signatures:
            dispatcher.disable_compile()
    if signature is not None:
        result = code.function.get_compile_result(signature)
        code.address = result.library.get_pointer_to_function(result.fndesc.llvm_func_name)
    return code


def _without_keyword_only(function: FunctionType) -> FunctionType:
    """Compiled code cannot pass such arguments by name, so they become ordinary ones."""
    code, named = function.__code__, function.__kwdefaults__ or {}
    if code.co_kwonlyargcount:
        count = code.co_argcount + code.co_kwonlyargcount
        added = map(named.get, code.co_varnames[code.co_argcount : count])
        function.__defaults__ = (*(function.__defaults__ or ()), *added)
        function.__code__ = code.replace(co_argcount=count, co_kwonlyargcount=0)
        function.__kwdefaults__ = None
    return function


class _Compiler(CompilerBase):
    places: dict[str, int]  # the address of each float that the function reads
    start: int  # of the array

    def define_pipelines(self) -> list[Any]:
        self.state.places, self.state.start = self.places, self.start
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_LoadNumbers, IRProcessing)
        passes.finalize()
        return [passes]


@register_pass(mutates_CFG=False, analysis_only=False)
class _LoadNumbers(FunctionPass):
    """Turns each use of such a float, which would be a constant, into a load from its address."""

    _name = "selfreset_load_numbers"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for statement in list(block.find_insts(ir.Assign)):
                read, place = statement.value, statement.loc
                if not isinstance(read, ir.Global | ir.FreeVar):
                    continue
                if read.value is note_failure:
                    statement.value = ir.Global(read.name, _writer(state.start), place)
                elif read.name in state.places:
                    load = block.scope.make_temp(place)
                    loader = ir.Global(read.name, _loader(state.places[read.name]), place)
                    block.body.insert(block.body.index(statement), ir.Assign(loader, load, place))
                    statement.value = ir.Expr.call(load, [], (), place)
        state.func_ir._definitions = build_definitions(state.func_ir.blocks)
        state.typingctx.refresh()
        state.targetctx.refresh()
        return True


def _pointer(context: Any, builder: Any, address: int) -> Any:
    kind = context.get_value_type(types.float64).as_pointer()
    return builder.inttoptr(context.get_constant(types.uintp, address), kind)


def _loader(address: int) -> Any:
    @intrinsic
    def load(typing_context: Any) -> Any:
        return types.float64(), lambda context, builder, *_: builder.load(
            _pointer(context, builder, address)
        )

    return load


def _writer(start: int) -> Any:
    @intrinsic
    def write(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            values = context.get_constant(types.float64, 1.0), *arguments
            # A call with NaN only follows from an earlier failure.
            with builder.if_then(builder.fcmp_ordered("ord", *arguments[:2])):
                for index, value in enumerate(values, FAILED):
                    builder.store(value, _pointer(context, builder, start + 8 * index))
            return context.get_dummy_value()

        return types.none(*[types.float64] * 3), emit

    return write
