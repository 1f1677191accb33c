import ast

from hypothesis import given
from hypothesis import strategies as st

from selfreset.sources.hashing import function_hash, source_hash
from selfreset.sources.ours import our_hashes


def test_a_released_import_path_leads_to_the_code_that_has_moved():
    assert "selfreset.runtime.jit" in our_hashes(["selfreset.models.jit:compiled"])


def test_a_functions_hash_is_the_same_under_every_python():
    def rule(x, *, share=0.5):
        """The value is that of Python 3.11 and of 3.13."""
        return [share * each for each in x], f"{x!r}"

    assert function_hash(rule.__code__) == "source:cf173ab76971041d"


def test_the_hash_is_the_same_under_every_python():
    """The value is that of Python 3.11 and of 3.13."""
    source = (
        "@a.b(c)\nclass D(E, f=1):\n    async def g(self, h: int = 0x10, /, *i, j=None, **k):\n"
        "        return f'{h!r:>{j}.2f} ϱ' '{}' f'{i=}{{', u'l', b'm', ..., {**k}, -1e400j\n"
    )
    assert source_hash(source) == "1c4fff64a8907692"


_EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "1", "1.0", "True", "None", "'1'", "[]", "()", "f'{x}'", "f'x'"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["({} + {})", "{}({})", "[{}, {}]", "({}, {})"]), inner, inner
    ),
    max_leaves=3,
)


@given(_EXPRESSIONS, _EXPRESSIONS)
def test_hashes_agree_just_if_the_syntax_trees_do(first, second):
    texts = f"y = {first}", f"y = (\n  {second}  # a remark\n)", f"y = (({first}))"
    hashes = [source_hash(text) for text in texts]
    same = ast.dump(ast.parse(texts[0])) == ast.dump(ast.parse(texts[1]))
    assert (hashes[0] == hashes[1]) == same and hashes[0] == hashes[2]
