"""Machine instructions that numba does not offer. LLVM emulates them where a CPU has none."""

from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

# Callers do not pass the typing context, which numba's annotations fail to say.
intrinsic: Any = extending.intrinsic


@intrinsic
def multiply_add(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, fused if that is faster."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        kind = ir.FunctionType(double, [double] * 3)
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.fmuladd.f64")
        return builder.call(function, arguments)

    return types.float64(types.float64, types.float64, types.float64), emit


@intrinsic
def square_roots(typing_context: Any, a: Any, b: Any) -> Any:
    """√a and √b, in the time of one."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pair, places = ir.VectorType(ir.DoubleType(), 2), [cgutils.int32_t(0), cgutils.int32_t(1)]
        packed = ir.Constant(pair, ir.Undefined)
        for argument, place in zip(arguments, places, strict=True):
            packed = builder.insert_element(packed, argument, place)
        kind = ir.FunctionType(pair, [pair])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.sqrt.v2f64")
        roots = builder.call(function, [packed])
        unpacked = [builder.extract_element(roots, place) for place in places]
        return context.make_tuple(builder, signature.return_type, unpacked)

    return types.UniTuple(types.float64, 2)(types.float64, types.float64), emit


@intrinsic
def prefetch(typing_context: Any, array: Any, row: Any) -> Any:
    """Start fetching a row of a 2D array into the cache. A row out of bounds does no harm."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        offset = builder.mul(arguments[1], builder.extract_value(view.strides, 0))
        address = builder.gep(builder.bitcast(view.data, cgutils.voidptr_t), [offset])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        # Stopping short of the first-level cache allows more requests in flight at once.
        for_reading, outer_cache, as_data = (cgutils.int32_t(flag) for flag in (0, 1, 1))
        builder.call(function, [address, for_reading, outer_cache, as_data])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit
