"""Machine instructions that numba does not offer. LLVM emulates them where a CPU has none."""

from typing import Any

from llvmlite import ir
from numba import extending, types

# Callers do not pass the typing context, which numba's annotations fail to say.
intrinsic: Any = extending.intrinsic
_BIT, _INT32, _BYTES = ir.IntType(1), ir.IntType(32), ir.IntType(8).as_pointer()


@intrinsic
def multiply_add(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, fused if that is faster."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        kind = ir.FunctionType(double, [double] * 3)
        function = builder.module.declare_intrinsic("llvm.fmuladd.f64", fnty=kind)
        return builder.call(function, arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@intrinsic
def rarely(typing_context: Any, condition: Any) -> Any:
    """The condition itself, with the hint to keep the code that it guards out of the way."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_BIT, [_BIT] * 2)
        function = builder.module.declare_intrinsic("llvm.expect.i1", fnty=kind)
        return builder.call(function, [arguments[0], _BIT(0)])

    return types.boolean(types.boolean), emit


@intrinsic
def compare_with_two(typing_context: Any, x: Any, ascending: Any, index: Any, value: Any) -> Any:
    """Compare x with ``a, b = ascending[index : index + 2]``, in one instruction and no branch.

    Returns ``value if x < a else 0``, and whether a ≤ x < b.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pair, first = ir.VectorType(ir.DoubleType(), 2), _INT32(0)

        def twice(number: Any) -> Any:
            once = builder.insert_element(pair(None), number, first)
            return builder.insert_element(once, number, _INT32(1))

        table = context.make_array(ascending)(context, builder, arguments[1]).data
        address = builder.bitcast(builder.gep(table, [arguments[2]]), pair.as_pointer())
        below = builder.fcmp_ordered("<", twice(arguments[0]), builder.load(address, align=8))
        chosen = builder.select(below, twice(arguments[3]), pair(None))
        bits = ir.IntType(2)
        between = builder.icmp_unsigned("==", builder.bitcast(below, bits), bits(0b10))
        results = [builder.extract_element(chosen, first), between]
        return context.make_tuple(builder, signature.return_type, results)

    returned = types.Tuple((types.float64, types.boolean))
    return returned(types.float64, ascending, types.intp, types.float64), emit


@intrinsic
def prefetch(typing_context: Any, array: Any, offset: Any) -> Any:
    """Start fetching ``array.flat[offset]`` into the cache. An offset out of bounds is harmless."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        address = builder.bitcast(builder.gep(view.data, [arguments[1]]), _BYTES)
        kind = ir.FunctionType(ir.VoidType(), [_BYTES, *[_INT32] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        # Stopping short of the first-level cache allows more requests in flight at once.
        for_reading, outer_cache, as_data = (_INT32(flag) for flag in (0, 1, 1))
        builder.call(function, [address, for_reading, outer_cache, as_data])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit
