"""Which edits change the hash of ``mylab:rule``, and which do not."""

import ast
import importlib
import sys
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset.sources import Code, digest
from selfreset.sources.modules import import_from
from selfreset.sources.outline import outline

RULE = "\ndef rule(x):\n    return f(x)\n"
HELPER = "K = «1|2»\ndef f(x):\n    return K * x\n"
PARAMETERS = (
    "from selfreset.parameters.base import Parameters\nfrom pydantic import Field\n"
    "class Given(Parameters):\n    {}\ndef rule(x):\n    return Given().{}\n"
)

# Each text holds «before|after». A single text is mylab.py.
COUNTS = {
    "its body": "def rule(x):\n    return «x|-x»",
    "a default": "def rule(x, *, share=«1|1.0»):\n    return share",
    "a helper's constant": HELPER + RULE,
    "a constant that is set twice": "K = 1\ndef f(x): return K\nK = «2|3»" + RULE,
    "the order of two settings": "«K = 1; K = 2|K = 2; K = 1»\ndef f(x): return K" + RULE,
    "an entry that is set later": "T = {}\nT[0] = «1|2»\ndef f(x): return T[x]" + RULE,
    "a list changed by another name": "A = [1]\nB = A\nB += [«1|2»]\ndef f(x): return A" + RULE,
    "a call at import": "def init():\n    global K\n    K = «1|2»\n_ = init()\nf = lambda x: K"
    + RULE,
    "a draw at import": "import random\nR = random.Random(1)\nA = R.gauss(«0|1»)\nf = R.gauss"
    + RULE,
    "a branch": "if True:\n    def f(x): return «1|2»" + RULE,
    "a registered function": "T = []\ndef add(g): T.append(g)\n@add\ndef g(): return «1|2»\n"
    "def f(x): return T[0]()" + RULE,
    "an overload": "from numba.extending import overload\ndef f(x): pass\n"
    "@overload(f)\ndef _(x): return lambda x: «1|2»" + RULE,
    "a subclass": "class A: pass\nclass B(A): k = «1|2»\nf = A.__subclasses__" + RULE,
    "a name looked up by text": "def g(): return «1|2»\ndef f(x): return globals()[x]()" + RULE,
    "a default that an argument hides": "x = «1|2»\ndef rule(x=x): return x",
    "the library behind a name": "from «math|numpy» import sqrt as f" + RULE,
    "a parameter's default": PARAMETERS.format("n: int = Field(«1|2», description='')", "n"),
    "a parameter named cost": PARAMETERS.format("cost: int = «1|2»", "model_dump()"),
    "an estimate that is used": PARAMETERS.format("def cost(self): return «1|2»", "cost()"),
    "a function made at import": "globals()['rule'] = lambda x: «1|2»",
    "an absolute import": {"mylab.py": "from tools import f" + RULE, "tools.py": HELPER},
    "a star import": {"mylab.py": "from tools import *" + RULE, "tools.py": HELPER},
    "an import in the function": {
        "mylab.py": "def rule(x):\n    import tools as t\n    return t.f(x)",
        "tools.py": HELPER,
    },
    "an import that may fail": {
        "mylab.py": "try:\n    from tools import f\nexcept ImportError:\n    f = abs" + RULE,
        "tools.py": HELPER,
    },
    "an import for its effect": {
        "mylab.py": "import patch\nfrom tools import f" + RULE,
        "patch.py": "import tools\ntools.K = «3|4»",
        "tools.py": "K = 1\nf = lambda x: K",
    },
    "a module that is passed on": {
        "mylab.py": "import a.b\nf = getattr(a.b, 'f')" + RULE,
        "a/b.py": HELPER,
    },
    "a module named in text": {
        "mylab.py": "import importlib\nf = importlib.import_module('tools').f" + RULE,
        "tools.py": HELPER,
    },
    "deferred code": {
        "mylab/__init__.py": "from selfreset.deferred import deferred\n"
        "here = deferred(__package__)\nf = here.tools.f" + RULE,
        "mylab/tools.py": HELPER,
    },
    "relative imports": {
        "mylab/__init__.py": "from .deep.rules import rule",
        "mylab/deep/__init__.py": "",
        "mylab/deep/rules.py": "from .. import tools\nf = tools.f" + RULE,
        "mylab/tools.py": HELPER,
    },
    "a function named as its module": {
        "mylab/__init__.py": "from .rule import rule",
        "mylab/rule.py": HELPER + RULE,
    },
    "an installed package that is named": {
        "mylab.py": HELPER + RULE,
        "mylab-1.0.dist-info/RECORD": "mylab.py,,",
    },
    "a helper installed from its files": {
        "mylab.py": "from tools import f" + RULE,
        "tools.py": HELPER,
        "our_tools-1.0.dist-info/RECORD": "tools.py,,",
        "our_tools-1.0.dist-info/direct_url.json": "{}",
    },
    "a file that is no Python": "def rule(x) «1|2»",
}
DOES_NOT_COUNT = {
    "words": 'def rule(x):\n    """«A|The» rule."""\n    return x  # «a|b»',
    "formatting": "def rule(x):\n    return «(x+1, 'a', 1000)|(\n  x + 1, \"a\", 1_000,\n)»",
    "the order of imports": "«import os, re|import re\nimport os»\nf = os.sep, re.I" + RULE,
    "a figure beside it": "from selfreset.registry import Figure\n"
    "«|import scipy\nfrom selfreset.plotting import style\n»def draw(ax): ax.plot(«1|2»)\n"
    "FIGURE = Figure(title='«a|b»', panels=[draw])\nf = abs" + RULE,
    "a model beside it": "from selfreset.runtime.simulation import simulation\nclass Given: pass\n"
    "@simulation(Given)\ndef walk(given): return «1|2»\nf = abs" + RULE,
    "a global named as an argument": "x = «1|2»\nf = abs" + RULE,
    "the script's own block": "f = abs" + RULE + "if __name__ == '__main__':\n    rule(«1|2»)",
    "a help text": PARAMETERS.format("n: int = Field(1, description='«a|b»')", "n"),
    "an estimate": "S = «1|2»\n" + PARAMETERS.format("def cost(self): return S", "n"),
    "a helper's other function": {
        "mylab.py": "import tools\nf = tools.f" + RULE,
        "tools.py": "f = abs\ndef g(): return «1|2»",
    },
    "a library": {
        "mylab.py": "from tools import f" + RULE,
        "tools.py": HELPER,
        "tools-1.0.dist-info/RECORD": "tools.py,,",
    },
}
_FOLDERS = count()


@pytest.fixture
def lay_out(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    path = list(sys.path)

    def write(files, side=0):
        folder = tmp_path / str(next(_FOLDERS))
        for name, text in (files if isinstance(files, dict) else {"mylab.py": files}).items():
            parts = text.replace("»", "«").split("«")
            parts[1::2] = [choice.split("|")[side] for choice in parts[1::2]]
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text("".join(parts))
        monkeypatch.setattr(sys, "path", [str(folder), *path])
        return folder

    return write


@pytest.mark.parametrize("case", [*COUNTS, *DOES_NOT_COUNT])
def test_an_edit_counts_if_it_can_change_a_number(lay_out, case):
    files = (COUNTS | DOES_NOT_COUNT)[case]
    before, moved, after = (lay_out(files, side) and digest("mylab:rule") for side in (0, 0, 1))
    assert before == moved and (before != after) == (case in COUNTS)
    assert "mylab" not in sys.modules


def test_a_released_import_path_leads_to_the_code_that_has_moved(lay_out):
    lay_out("from selfreset.models.jit import compiled as f" + RULE)
    assert "selfreset.runtime.jit" in Code(["mylab:rule"]).hashes()
    lay_out("from selfreset.models import jit\nf = jit.compiled" + RULE)
    assert "selfreset.runtime.jit" in Code(["mylab:rule"]).hashes()


def test_a_job_finds_the_users_modules_and_nothing_that_lies_beside_them(lay_out, monkeypatch):
    files = {"own_a.py": "import own_b.c, beside", "own_b/c.py": "", "beside.py": ""}
    folder = lay_out(files | {"beside-1.dist-info/RECORD": ""})
    homes = Code(["own_a"]).homes()
    assert homes == {"own_a": str(folder), "own_b": str(folder)}
    lay_out("")
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    import_from(homes)
    assert importlib.import_module("own_b.c")
    with pytest.raises(ModuleNotFoundError, match="beside"):
        importlib.import_module("own_a")


def test_the_hash_is_the_same_under_every_python():
    """The value is that of Python 3.11 and of 3.13."""
    source = (
        "@a.b(c)\nclass D(E, f=1):\n    async def g(self, h: int = 0x10, /, *i, j=None, **k):\n"
        "        return f'{h!r:>{j}.2f} ϱ' '{}' f'{i=}{{', u'l', b'm', ..., {**k}, -1e400j\n"
    )
    assert [each.hash for each in outline(source).statements] == ["0fc7fbb406b47bb3"]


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
    hashes = [outline(text).statements[0].hash for text in texts]
    same = ast.dump(ast.parse(texts[0])) == ast.dump(ast.parse(texts[1]))
    assert (hashes[0] == hashes[1]) == same and hashes[0] == hashes[2]
