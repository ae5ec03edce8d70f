"""What this checkout offers to other programs, as plain data.

`python -m tests.released.surface > tests/released/RELEASE/surface.json` records a release.
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import typer
from typer.testing import CliRunner

import owbp
from owbp import cli
from owbp.ui.shell.navigation import PAGES, PARTS

ORDERS = """Truck,Lines,Cut-off,Departure
Bonn,60,06:00,07:00
Ghent,60,08:00,09:00
Lyon,60,09:00,10:00
Metz,60,09:00,10:00
"""
INSTANCE = {"slots": 3, "release": [0, 1], "deadline": [2, 2], "workload": [[30, 20]]}


def arguments(function):
    """Name, kind and default of each argument, in order."""
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
    ]


def python_names():
    names = {}
    for name in owbp.__all__:
        thing = getattr(owbp, name)
        names[name] = [] if thing is owbp.Settings else arguments(thing)
        if inspect.isclass(thing):
            own = [c for c in thing.__mro__ if c.__module__.startswith("owbp")]
            for member in (m for c in own for m in vars(c) if not m.startswith(("_", "model_"))):
                value = getattr(thing, member)
                names[f"{name}.{member}"] = arguments(value) if callable(value) else []
        if dataclasses.is_dataclass(thing):
            names |= {f"{name}.{field.name}": [] for field in dataclasses.fields(thing)}
    return names


def commands_in(group, prefix=""):
    for name, command in getattr(group, "commands", {}).items():
        yield prefix + name, command
        yield from commands_in(command, f"{prefix}{name} ")


def command_line():
    """`plan`, `plan orders`, `plan --goal` and `plan --goal peak`."""
    for name, command in commands_in(typer.main.get_command(cli.app)):
        yield name
        yield from (f"{name} {flag}" for parameter in command.params for flag in parameter.opts)
        about = CliRunner().invoke(cli.app, [*name.split(), "--help"]).output
        for flag, choices in re.findall(r"(--[\w-]+) .(\w+\|[\w|]+)", about):
            yield from (f"{name} {flag} {choice}" for choice in choices.split("|"))


def settings_keys():
    schema = owbp.Settings.model_json_schema()
    for table, fields in {"Settings": schema, **schema["$defs"]}.items():
        for key, field in fields.get("properties", {}).items():
            yield f"{table}.{key}"
            yield from (f"{table}.{key} = {choice}" for choice in field.get("enum", ()))


def keys_in(value, path):
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys_in(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys_in(inner, path)


def json_keys(run):
    """`run` takes a command's arguments and gives what it prints."""
    with tempfile.TemporaryDirectory() as folder:
        (orders := Path(folder, "orders.csv")).write_text(ORDERS)
        (instance := Path(folder, "instance.json")).write_text(json.dumps(INSTANCE))
        for command in (
            ["plan", orders, "--json"],
            ["advise", orders, "--json", "--curves"],
            ["solve", instance],
        ):
            yield from keys_in(json.loads(run(*command)), command[0])


def page_addresses():
    return [f"/{name.replace('_', '-')}" for name in [*PAGES, *PARTS]]


if __name__ == "__main__":
    printed = json_keys(
        lambda *more: subprocess.check_output([sys.executable, "-m", "owbp", *more])
    )
    surface = {
        "python": python_names(),
        "command line": sorted(command_line()),
        "settings": sorted(settings_keys()),
        "json": sorted(set(printed)),
        "pages": page_addresses(),
    }
    print(json.dumps(surface, indent=1))
