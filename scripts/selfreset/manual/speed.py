"""The benchmark's table in the manual: what a user would ask, and the whole of it."""

import re
from pathlib import Path

import pandas as pd

from selfreset.manual.generated import fill_block
from selfreset.storage.tables import as_markdown

# Each question, and the rows that answer it.
_QUESTIONS = {
    "What does an event cost, for N from 200 to 2×10⁵?": r"One event, N = (200|2,000|2×10[⁴⁵])",
    "And for N = 2×10⁷?": r"One event, N = 2×10⁷",
    "With another rule, or my own rule or kernel?": r"One event.*, (the \S+ rule|a .* function)",
    "With a ring, a box or unequal diffusion?": r"A whole call.*, (a ring|a box|unequal diffusion)",
    "In the general loop, at N = 2,000?": r"One event of the general loop, N = 2,000",
    "For run-and-tumble pairs?": r"One event of run-and-tumble pairs.*",
    "What does a search for a disc cost?": r"One search for a disc",
    "What is the bias of a search without a step?": r"Bias, a (disc|ball) .*",
    "How much faster than the paper's method, at N = 2,000?": r"Speed against all-pairs, N = 2,000",
    "Than Smoldyn, for pairs?": r"Speed against Smoldyn, 200 particles.*",
    "Than Smoldyn, for a search?": r"Speed against Smoldyn, a .*",
    "Than kramers, on a line?": r"Speed against kramers.*",
    "Than a numba script that takes steps?": r"Speed against a numba script, .*",
    "Than one with bridges, on a line?": r"Speed against .* with bridges, a line.*",
    "And for a disc or a ball? (Below 1, it wins.)": r"Speed against .* bridges, a (disc|ball).*",
    "What does a far tail of 10⁻²⁵ cost, to 5 %?": r"A share of .*eight replicas",
    "What does a request for a trip cost?": r"One request.*",
    "How much memory does a cloud take?": r"Memory, N = 2×10⁷.*",
    "How much faster are two cores?": r"Speed of replicas on two threads",
}
_STEPPED = "Bias, default step, "


def with_benchmark(page: Path, folder: Path) -> str:
    table, answers = pd.read_csv(folder / "bench.csv"), []
    for question, pattern in _QUESTIONS.items():
        rows = table[[bool(re.fullmatch(pattern, what)) for what in table["what"]]]
        if len(rows):
            ends = (f"{float(f'{end:.2g}'):,.10g}" for end in rows["measured"].agg(["min", "max"]))
            answer = f"{' to '.join(dict.fromkeys(ends))} {rows['unit'].iloc[0]}"
            answers.append({"question": question, "answer": answer})
    text = fill_block(page.read_text("utf-8"), "speed", as_markdown(pd.DataFrame(answers)), page)
    biases = [
        {"what": what.removeprefix(_STEPPED), "bias": f"{value:+.2f} {unit}"}
        for what, value, unit in table[["what", "measured", "unit"]].itertuples(index=False)
        if what.startswith(_STEPPED)
    ]
    text = fill_block(text, "bias", as_markdown(pd.DataFrame(biases)), page)
    return fill_block(text, "bench", (folder / "bench.md").read_text("utf-8"), page)
