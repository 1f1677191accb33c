"""Hands the command line to a command, and turns bad input into one line."""

import sys
import warnings
from importlib import import_module
from typing import NoReturn

from selfreset.errors import InputError
from selfreset.surroundings import isolate_process, lack_of_memory, require_memory

INTERRUPTED = 130


def run(arguments: list[str]) -> int:
    # Here, so that the process is prepared first, and an import that fails gets its one line.
    from selfreset.cli.parser import command_parser, model_commands, top_parser
    from selfreset.registry import load_plugins

    if arguments and ":" in arguments[0]:
        load_plugins(arguments[0].partition(":")[0])
    command = top_parser().parse_args(arguments[:1] or ["--help"]).command
    parser = command_parser(command)
    if command in ("reproduce", "resume"):
        options, passed_on = parser.parse_known_args(arguments[1:])
        require_memory()
        workflow = import_module("selfreset.cli.reproduce")
        return int(workflow.reproduce(passed_on, options.preset, resume=command == "resume"))
    options = parser.parse_args(arguments[1:])
    if command == "init":
        import_module("selfreset.cli.init").init(options.folder)
    elif command == "restart":
        require_memory()
        import_module("selfreset.cli.restart").advise(**vars(options))
    else:
        require_memory()
        import_module("selfreset.cli.single").run_once(
            command.rpartition(":")[2], model_commands()[command], vars(options)
        )
    return 0


def main() -> NoReturn:
    warnings.formatwarning = lambda message, *_, **__: f"selfreset: warning: {message}\n"
    try:
        isolate_process()
        import_module("selfreset.sources.users").observe_command(sys.argv[1:])
        sys.exit(run(sys.argv[1:]))
    except Exception as error:
        if not (cause := lack_of_memory(error)) and not isinstance(error, InputError | OSError):
            raise
        print(f"selfreset: error: {cause or ' '.join(str(error).split())}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        print("selfreset: interrupted", file=sys.stderr)
        sys.exit(INTERRUPTED)
