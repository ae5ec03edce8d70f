"""What is raised for input that cannot be used. Messages are plain text, written for the floor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from owbp.words import readable


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong: the cause and the remedy, and the place where there is one."""

    message: str
    sheet: str = ""
    row: int | None = None
    column: str = ""
    file: str = ""

    def __str__(self) -> str:
        parts = {"file": self.file, "sheet": self.sheet, "row": self.row, "column": self.column}
        place = ", ".join(f"{kind} {name}" for kind, name in parts.items() if name)
        text = f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message
        return readable(text)


class InputError(ValueError):
    """The orders, settings or instance cannot be used; `faults` lists every reason."""

    def __init__(self, faults: str | Iterable[Fault | str]) -> None:
        listed = [faults] if isinstance(faults, str) else faults
        self.faults = tuple(Fault(f) if isinstance(f, str) else f for f in listed)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can come back from another process, whatever a subclass's arguments are."""
        return type(self).__new__, (type(self), *self.args), vars(self)


class Question(InputError):
    """The input can be read in several ways. Each answer is a change to the settings."""

    def __init__(self, text: str, answers: Mapping[str, Mapping[str, Any]]) -> None:
        super().__init__(text)
        self.answers = answers
