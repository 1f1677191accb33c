"""All that we use of numba and that it does not promise to keep.

`pyproject.toml` bounds its version, and `tests/runtime/test_numba_internals.py` tries each use.
"""

import operator
import pickle
from typing import Any

import llvmlite
import numba
import numpy as np
from numba import extending, types
from numba.core import boxing, cgutils, config, ir, pythonapi, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompilerBase, CompileResult, DefaultPassBuilder
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.ir_utils import build_definitions
from numba.core.runtime import rtsys
from numba.core.typed_passes import NopythonTypeInference
from numba.core.untyped_passes import IRProcessing

from selfreset.runtime.code_cache import CodeCache

intrinsic: Any = extending.intrinsic

# Options of `numba.njit`.
NO_REFERENCE_COUNTS = {"_nrt": False}
NO_ENTRY_FOR_C = {"no_cfunc_wrapper": True}
NO_ENTRY_FOR_PYTHON = {"no_cpython_wrapper": True}


def _unbox_generator(kind: Any, generator: Any, c: Any) -> Any:
    """Without reference counts, numba would take a reference at each call, and never free it."""
    if c.context.enable_nrt:
        return boxing.unbox_numpy_random_generator(kind, generator, c)
    fields = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    source = c.pyapi.object_getattr_string(generator, "bit_generator")
    bits = boxing.unbox_numpy_random_bitgenerator(
        types.NumPyRandomBitGeneratorType("bit_generator"), source, c
    )
    c.pyapi.decref(source)
    fields.bit_generator, fields.parent = bits.value, generator
    return pythonapi.NativeValue(fields._getvalue(), is_error=bits.is_error)


pythonapi._unboxers.functions[types.NumPyRandomGeneratorType] = _unbox_generator


def leave_plain_for_python(dispatcher: Any) -> None:
    """Calling a missing entry point would crash, so Python is given the uncompiled function."""
    dispatcher._insert = lambda *_: None
    dispatcher._compile_for_args = lambda *_, **__: dispatcher.py_func


def keep_on_disk(dispatcher: Any) -> None:
    """In a `CodeCache`. A cache locator, the public way, could only move numba's own cache."""
    files, compile_signature = CodeCache(dispatcher.py_func), dispatcher.compile

    def compile_and_unlock(signature: Any) -> Any:
        with global_compiler_lock, files.locks:
            return compile_signature(signature)

    dispatcher._cache, dispatcher.compile = _Cache(files), compile_and_unlock


class _Cache(NullCache):
    def __init__(self, files: CodeCache) -> None:
        self._files = files

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        if (code := self._files.load(_variant(sig, target_context.codegen()))) is None:
            return None
        # numba would import its whole compiler here; only its allocator is needed.
        rtsys.initialize(target_context)
        return CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:
            self._files.save(_variant(sig, cres.codegen), serialize.dumps(cres._reduce()))


def _variant(signature: Any, codegen: Any) -> object:
    versions = [library.__version__ for library in (numba, llvmlite, np)]
    options = [getattr(config, name) for name in ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE")]
    return str(signature), codegen.magic_tuple(), versions, options


def address_of(dispatcher: Any, signature: Any) -> int:
    """Of the machine code itself, which is called by numba's own convention."""
    if signature.args not in dispatcher.overloads:
        dispatcher.compile(signature)  # which also converts what it returns
    result = dispatcher.overloads[signature.args]
    if result.signature.return_type != signature.return_type:
        raise TypeError(f"{dispatcher} is compiled as {result.signature}, and not as {signature}")
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))


def note_failure(*arguments: Any) -> None:
    """In compiled code, writes 1 and three arguments of a failed call, with inf for no float."""


def compiler_that_loads(places: dict[str, int], start: int, whole_powers: list[Any]) -> type:
    """A ``pipeline_class`` that reads these globals from their addresses, and does not freeze them.

    `note_failure` writes from the address ``start`` on. ``whole_powers`` gets each place where an
    integer is raised to a power that may be negative or overflow.
    """
    settings = {"places": places, "start": start, "whole_powers": whole_powers}
    return type("Compiler", (_Compiler,), settings)


class _Compiler(CompilerBase):
    places: dict[str, int]  # the address of each float that the function reads
    start: int
    whole_powers: list[Any]

    def define_pipelines(self) -> list[Any]:
        self.state.places, self.state.start = self.places, self.start
        self.state.whole_powers = self.whole_powers
        passes = DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_LoadNumbers, IRProcessing)
        passes.add_pass_after(_FindWholePowers, NopythonTypeInference)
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


@register_pass(mutates_CFG=False, analysis_only=True)
class _FindWholePowers(FunctionPass):
    _name = "selfreset_find_whole_powers"

    def __init__(self) -> None:
        FunctionPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for step, signature in state.calltypes.items():
            is_operation = isinstance(step, ir.Expr) and step.op in ("binop", "inplace_binop")
            is_power = is_operation and step.fn in (operator.pow, operator.ipow)
            if is_power and isinstance(signature.return_type, types.Integer):
                base, exponent = (state.typemap[each.name] for each in (step.lhs, step.rhs))
                # A count squared, and a sign such as (-1) ** k, come out right.
                is_sign = getattr(base, "literal_value", None) == -1
                if not is_sign and getattr(exponent, "literal_value", None) not in (2, 3):
                    state.whole_powers.append(step.loc)
        return False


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
            one, inf = (context.get_constant(types.float64, each) for each in (1.0, np.inf))
            given = zip(arguments, signature.args, strict=True)
            numbers = [value if kind == types.float64 else inf for value, kind in given]
            # A call with NaN only follows from an earlier failure.
            with builder.if_then(builder.fcmp_ordered("ord", *numbers[:2])):
                for index, value in enumerate([one, *numbers]):
                    builder.store(value, _pointer(context, builder, start + 8 * index))
            return context.get_dummy_value()

        return types.none(a, b, c), emit

    return write
