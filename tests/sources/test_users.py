"""Which edits make a result of ``mylab:rule`` out of date. Each run is a process of its own."""

import json
import os
import py_compile
import subprocess
import sys

import pytest

from selfreset.sources.users import Places

JOB = """
import json
from selfreset.named_code import code_named
from selfreset.sources.users import Places, observer
observer.start(places := Places.of(["mylab:rule"]))
print(json.dumps([code_named("mylab:rule")(), observer.files(), places]))
"""
SITE = "venv/site-packages/"


def rule(line):
    return f"def rule():\n    {line}\n"


# Each text holds «before|after», and a file that is empty is left out. A single text is mylab.py.
COUNTS = {
    "an assignment with an effect": "from random import *\nseed(0)\nA = sample(range(9), «1|5»)\n"
    + rule("return random()"),
    "a member named cost": "class Parameters:\n    cost = «1|2»\n" + rule("return Parameters.cost"),
    "the place of an import": {
        "mylab.py": "«K = 2\nfrom tools import *|from tools import *\nK = 2»\n" + rule("return K"),
        "tools.py": "K = 1",
    },
    "a computed import": {
        "mylab.py": rule("return __import__('to' + 'ols').K"),
        "tools.py": "K = «1|2»",
    },
    "a relative import": {
        "mylab/__init__.py": "from .deep.rules import rule",
        "mylab/deep/rules.py": rule("return «1|2»"),
    },
    "runpy": {
        "mylab.py": rule("return __import__('runpy').run_path('a/k.cfg')['K']"),
        "a/k.cfg": "K = «1|2»",
    },
    "exec": {
        "mylab.py": "exec(open('../k.py').read())\n" + rule("return K"),
        "../k.py": "K = «1|2»",
    },
    "a changed search path": {
        "mylab.py": "import sys\nsys.path.insert(0, 'lib')\nfrom tools import K\n"
        + rule("return K"),
        "lib/tools.py": "K = «1|2»",
    },
    "a file that was missed": {
        "mylab.py": "try:\n    from local import K\nexcept ImportError:\n    K = 1\n"
        + rule("return K"),
        "local.py": "«|K = 2»",
    },
    "a package that hides the module": {
        "mylab.py": rule("return 1"),
        "mylab/__init__.py": f"«|{rule('return 2')}»",
    },
    "an installed package that is named": {SITE + "mylab/__init__.py": rule("return «1|2»")},
}
DOES_NOT_COUNT = {
    "words and layout": rule('"""«A|The» rule."""\n    return «1|(1)»  # «a|b»'),
    "a file that did not run": {
        "mylab.py": rule("return 1\n    import tools"),
        "tools.py": "«1|K = 2»",
    },
    "a library": {"mylab.py": "import tools\n" + rule("return 1"), SITE + "tools.py": "K = «1|2»"},
    "a library in a folder of another name": {
        "mylab.py": "import tools\n" + rule("return 1"),
        "tools.py": "K = «1|2»",
        "tools-1.0.dist-info/RECORD": "tools.py,,",
    },
}


def lay_out(folder, files, side=0):
    for name, text in (files if isinstance(files, dict) else {"mylab.py": files}).items():
        parts = text.replace("»", "«").split("«")
        parts[1::2] = [choice.split("|")[side] for choice in parts[1::2]]
        if text := "".join(parts):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
            os.utime(folder / name, (1e9, 1e9))
    return folder


def run(folder, job=JOB):
    path = os.pathsep.join([str(folder / SITE), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"PYTHONPATH": path}
    return json.loads(
        subprocess.check_output([sys.executable, "-c", job], cwd=folder, env=environment)
    )


@pytest.mark.parametrize("case", [*COUNTS, *DOES_NOT_COUNT])
def test_an_edit_counts_if_its_file_has_run(tmp_path, monkeypatch, case):
    files = (COUNTS | DOES_NOT_COUNT)[case]
    before, made_by, _ = run(lay_out(tmp_path / "first/lab", files))
    for side in 0, 1:  # the project is moved, and then edited
        monkeypatch.chdir(folder := lay_out(tmp_path / "second/lab", files, side))
        after, _, places = run(folder)
        is_current = Places(*places).hashes(made_by) == made_by
        assert is_current == (after == before) == (side == 0 or case in DOES_NOT_COUNT)


def test_old_bytecode_of_the_same_size_and_date_does_not_run(tmp_path):
    py_compile.compile(lay_out(tmp_path, rule("return «1|2»")) / "mylab.py")
    assert run(lay_out(tmp_path, rule("return «1|2»"), 1))[0] == 2


def test_what_a_users_code_loads_of_ours_counts_too(tmp_path):
    loads = "import selfreset as sr\n" + rule(
        "return sr.theory.paper.__name__, len(sr.registry.models())"
    )
    files = run(lay_out(tmp_path, "import selfreset.registry\n" + loads))[1]
    assert "selfreset.theory.paper" in files and not any("figure" in name for name in files)


def test_a_job_does_not_run_two_versions_of_a_file(tmp_path, capfd):
    twice = "run_path('k.py'), Path('k.py').write_text('K = 2'), run_path('k.py')"
    files = {"mylab.py": "from runpy import run_path\nfrom pathlib import Path\n" + rule(twice)}
    with pytest.raises(subprocess.CalledProcessError):
        run(lay_out(tmp_path, files | {"k.py": "K = 1"}))
    assert "k.py has changed since it was first read" in capfd.readouterr().err


def test_a_job_finds_a_named_package_and_no_library_that_lies_beside_it(tmp_path):
    folder = lay_out(tmp_path, {SITE + "mylab.py": "K = 1", SITE + "beside.py": "K = 2"})
    job = f"""
from importlib.util import find_spec
from selfreset.sources.users import Places, observer
observer.start(Places({{"mylab": {str(folder / SITE)!r}}}))
print([int(bool(find_spec(name))) for name in ("mylab", "beside")])
"""
    assert run(folder / "venv", job) == [1, 0]
