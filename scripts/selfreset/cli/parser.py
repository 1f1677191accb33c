"""The commands and their flags. Nothing heavy is imported, so that help is instant."""

import argparse
import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any, NoReturn, get_args, get_origin

from selfreset.errors import InputError
from selfreset.parameters.choices import described
from selfreset.parameters.strict import RefusedKeyError
from selfreset.registry import OURS, models, parameters_of
from selfreset.version import __version__

RANGES = ("times", "histogram_edges", "tail_edges")

_NOTATION = """

N particles start at 0 and diffuse with the constant D. A pair at the distance δ
resets at the rate (ϱ/N)·K(δ), where the kernel K falls off over the range δ₀.
With --rate, each particle returns to 0, or to --reset-to, on its own.
Lengths are in δ₀ and times in δ₀²/D; χ is a position."""

# What each command does, and examples of it.
_OTHER_COMMANDS = {
    "reproduce": (
        "make the paper's figures and the report, in ./results",
        ["--quick", "fig2d --cores 4", "--profile workflow/profiles/slurm"],
    ),
    "resume": ("finish a run that was killed, or whose files are damaged", ["", "--quick"]),
    "init": (
        "write a config.yaml, cluster profiles, and an example of your own code",
        ["", "my-project"],
    ),
    "restart": (
        "say from measured completion times whether restarting would help",
        ["times.csv --page answer.html", "runs.csv --column seconds --cap 3600 --overhead 20"],
    ),
}


def model_commands() -> dict[str, str]:
    """The model behind each command. That of a plugin is called ``plugin:model``."""
    return {
        (f"{model.plugin}:" if model.plugin != OURS else "") + (model.command or name): name
        for name, model in models().items()
    }


def _commands() -> dict[str, tuple[str, list[str]]]:
    return _OTHER_COMMANDS | {
        command: (models()[name].summary, list(models()[name].examples or ["--help"]))
        for command, name in model_commands().items()
    }


def flag_suggestion(complaint: str, known: Iterable[str]) -> str:
    """For argparse's complaint about a flag that it does not know, the nearest that it does."""
    unknown = re.search(r"unrecognized arguments:.*? (--[\w-]+)", complaint)
    nearest = get_close_matches(unknown[1].lower(), list(known), n=1) if unknown else []
    return f"; did you mean {nearest[0]}?" if nearest else ""


class _Parser(argparse.ArgumentParser):
    model = ""  # that the command simulates

    def __init__(self, **options: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options
        )
        # Or -1e-3 and the latitude in -33.9,151.2 would be taken for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        hint = flag_suggestion(message, re.findall(r"--[\w-]+", self.format_help()))
        raise InputError(message + (hint or f"; see '{self.prog} --help'"))

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Adds a flag for each parameter of the user's functions, once it knows those."""
        if not self.model:
            return super().parse_args(args, namespace)
        first, unknown = self.parse_known_args(args)
        try:
            names = parameters_of(self.model).own_keys(vars(first)) if unknown else []
        except RefusedKeyError as error:
            raise InputError(f"{flag(error.key)}: {error}") from None
        # A flag that exists already keeps its meaning.
        taken = {*vars(first), *parameters_of(self.model).model_fields, "help", "extend"}
        own = [name for name in dict.fromkeys(names) if name not in taken]
        for name in own:
            self.add_argument(flag(name), dest=name, nargs="+", metavar="X")
        options = super().parse_args(args, namespace)
        given = {name: words for name in own if (words := vars(options).pop(name))}
        options.own = {name: words if words[1:] else words[0] for name, words in given.items()}
        return options


def _examples(lines: list[str]) -> str:
    return "\n".join(["examples:", *(f"  selfreset {line}".rstrip() for line in lines)])


def command_parser(command: str) -> argparse.ArgumentParser:
    summary, examples = _commands()[command]
    notation = _NOTATION if command in ("simulate", "search") else ""
    parser = _Parser(
        prog=f"selfreset {command}",
        description=f"{summary.capitalize()}.{notation}",
        epilog=_examples([f"{command} {example}" for example in examples]),
    )
    if command in model_commands():
        parser.model = model_commands()[command]
        _add_model_flags(parser, parser.model)
    elif command == "restart":
        _add_restart_flags(parser)
    elif command == "init":
        parser.add_argument(
            "folder", nargs="?", default=".", help="where; the current one by default"
        )
    else:
        parser.usage = "%(prog)s [targets] [--quick | --large] [Snakemake's options]"
        parser.description = (
            f"{parser.description}\nTargets: all (the default), fig1 … fig5, a panel such as fig2d,"
            "\nextensions, bench, or the name of a study or a plugin in the config."
        )
        presets = parser.add_mutually_exclusive_group()
        for preset, meaning in ("quick", "small sizes"), ("large", "sizes for a cluster"):
            text = f"{meaning}, into results/{preset}"
            presets.add_argument(
                f"--{preset}", dest="preset", action="store_const", const=preset, help=text
            )
    return parser


def top_parser() -> argparse.ArgumentParser:
    commands = [f"  {name:<11}{summary}" for name, (summary, _) in _commands().items()]
    examples = [f"{name} {_commands()[name][1][0]}" for name in ("reproduce", "simulate", "search")]
    parser = _Parser(
        prog="selfreset",
        usage="%(prog)s COMMAND [options]",
        description="Reproduces 'Controlling noise with self-organized resetting':\n"
        "diffusing particles that jump, in pairs, to their midpoint.\n\ncommands:\n"
        + "\n".join(commands),
        epilog=_examples([*examples, "ride --help"]),
    )
    parser.add_argument("--version", action="version", version=f"selfreset {__version__}")
    parser.add_argument("command", choices=_commands(), metavar="COMMAND", help=argparse.SUPPRESS)
    return parser


def _add_restart_flags(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    add = parser.add_argument
    add("file", metavar="FILE", help="A column or table of times, or the .nc file of a search.")
    add("--column", metavar="NAME", help="The column with the times; without a header, 1, 2, …")
    add("--censored", metavar="NAME", help="The column that is 1 or true for runs given up.")
    add("--cap", metavar="X", help="The time at which runs were given up.")
    add("--overhead", metavar="X", default=0, help="The time that a restart costs. Default: 0.")
    add("--seed", metavar="X", help="For the random splits of the runs.")
    add("--page", metavar="FILE", help="Also write a page with the curves: .html.")
    add("-o", "--output", metavar="FILE", help="Also save the curves and numbers: .nc.")


def _add_model_flags(parser: argparse.ArgumentParser, model: str) -> None:
    parser.usage = "%(prog)s [options]"
    for name in parameters_of(model).input_files[:1]:
        parser.usage = "%(prog)s [FILE] [options]"
        text = f"The same as {flag(name)}."
        parser.add_argument(name, nargs="?", default=argparse.SUPPRESS, metavar="FILE", help=text)
    fields = parameters_of(model).model_fields
    own = "The keyword-only parameters of your own functions are flags too."
    group = parser.add_argument_group("model", own if parameters_of(model).roles() else None)
    for name in [*parameters_of(model).settable(), "seed", "threads"]:
        field = fields[name]
        text = described(field)
        if field.is_required():
            text += " Required."
        elif field.default is not None and not field.default_factory:
            text += f" Default: {field.default}."
        kind: dict[str, Any] = {"metavar": "X"}
        if name in RANGES:
            text += " FROM:TO:COUNT gives COUNT evenly spaced values; :log spaces them by ratio."
        if _is_list(field.annotation):
            kind |= {"nargs": "+", "action": "extend"}
        if field.annotation is bool:
            kind = {"action": argparse.BooleanOptionalAction}
        group.add_argument(
            flag(name), default=argparse.SUPPRESS, help=text.replace("%", "%%"), **kind
        )
    group.add_argument(
        "--max-memory-gib", metavar="X", help="Refuse a run that needs more memory. Default: 8."
    )
    group.add_argument(
        "--max-events",
        metavar="X",
        help="Refuse a run that needs more events (resets tried, or steps). Default: 1e12.",
    )

    files = parser.add_argument_group("files")
    files.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="Where to save the result, as NetCDF. By default the command's name with .nc, "
        "numbered if that file exists.",
    )
    files.add_argument("--plot", metavar="FILE", help="Also draw the result: .png, .pdf or .svg.")
    files.add_argument(
        "--checkpoint-minutes",
        metavar="X",
        default="10",
        help="How often to save the state, as Ctrl-C does too; the same command goes on from "
        "there. Default: 10.",
    )
    if models()[model].extend:
        files.add_argument(
            "--continue",
            "--extend",
            metavar="FILE",
            help="Continue the run saved in FILE, up to later --times.",
        )
    if models()[model].needs_streets:
        files.add_argument(
            "--streets", metavar="FILE", required=True, help="GraphML, OSM XML, PBF or GeoPackage."
        )
        files.add_argument(
            "--ways", metavar="KIND", help="Whose streets to keep: drive, bike, walk or all."
        )
        files.add_argument(
            "--districts",
            metavar="FILE",
            help="The outlines of the city's districts, such as GeoJSON.",
        )
        files.add_argument(
            "--quarter",
            metavar="NAME",
            help="The district where preferred rides end: its name, or a property and its value, "
            "such as WARD_NO=41.",
        )
    if models()[model].page:
        files.add_argument(
            "--page", metavar="FILE", help="Also write a page that explains the outcome: .html."
        )
    if models()[model].animation:
        files.add_argument("--animation", metavar="FILE", help="Also animate the run: .gif.")


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _is_list(annotation: Any) -> bool:
    return get_origin(annotation) in (list, tuple) or any(map(_is_list, get_args(annotation)))
