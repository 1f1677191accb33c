"""Makes up for two habits of Snakemake's command line, which would lose what a user typed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from selfreset.errors import InputError

# Options that take a list, of which Snakemake keeps only the last occurrence.
_LISTS = {
    "--config": "-C", "--configfile": "--configfiles", "--forcerun": "-R", "--until": "-U",
    "--omit-from": "-O", "--prioritize": "-P", "--resources": "--res", "--set-resources": "",
    "--set-threads": "", "--default-resources": "--default-res", "--groups": "",
    "--group-components": "", "--allowed-rules": "",
}  # fmt: skip
_NAMES = {
    spelling: name for name, alias in _LISTS.items() for spelling in (name, alias) if spelling
}


def _split(arguments: Sequence[str]) -> tuple[list[str], list[tuple[str, list[str]]], list[str]]:
    """The other words, each list with its option, and all from ``--`` on."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    others: list[str] = []
    lists: list[tuple[str, list[str]]] = []
    current = others
    for word in arguments[:end]:
        option, joined, value = word.partition("=")
        if option in _NAMES:
            lists.append((_NAMES[option], [value] if joined else []))
            current = others if joined else lists[-1][1]
        else:
            current = others if word.startswith("-") else current
            current.append(word)
    return others, lists, list(arguments[end:])


def joined_repeats(arguments: Sequence[str], leaving_out: str = "") -> list[str]:
    """Each option once, with the values of all its occurrences.

    >>> joined_repeats(["fig2", "-C", "seed=2", "-n", "--config", "outdir=x"])
    ['fig2', '-n', '--config', 'seed=2', 'outdir=x']
    """
    words, lists, rest = _split(arguments)
    for name in (name for name in dict(lists) if name != leaving_out):
        words += [name, *(value for option, values in lists if option == name for value in values)]
    return words + rest


def refuse_repeats(arguments: Sequence[str]) -> None:
    options = [option for option, _ in _split(arguments)[1]]
    for name in (name for name in options if options.count(name) > 1):
        raise InputError(f"Snakemake drops all but the last {name}; put all values after one")


def typed_overrides(parsed: Mapping[str, Any], words: Iterable[str] | None) -> dict[str, Any]:
    """``--config`` as it was typed: Snakemake reads the folder 2024_01 as the number 202401.

    >>> typed_overrides({"outdir": 202401}, ["outdir=2024_01"])
    {'outdir': '2024_01'}
    """
    typed = {key: value for key, _, value in (word.partition("=") for word in words or ())}
    return {
        key: typed.get(key, value) if isinstance(value, int | float) else value
        for key, value in parsed.items()
    }
