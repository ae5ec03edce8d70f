"""The commands for the site's history."""

from pathlib import Path
from typing import Annotated

import typer

from owbp.cli.options import SettingsFile, SkipBadRows, warn
from owbp.cli.site import logged
from owbp.forecast import read_history
from owbp.settings import Settings
from owbp.store import Database, default_path, history, lock, site

app = typer.Typer(
    help="Look after the earlier days from which orders are expected.", no_args_is_help=True
)


@app.command()
def add(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Past order exports.")],
    settings: SettingsFile = None,
    skip_bad_rows: SkipBadRows = False,
) -> None:
    """Bring earlier days' exports into the site's history. Default: the site's saved settings."""
    with logged("history add", files[0]), lock.in_use(default_path()):
        database = Database()
        rules = Settings.load(settings) if settings else site.load_settings(database) or Settings()
        named = [(path.name, path) for path in files]
        past = read_history(named, rules, skip_bad_rows=skip_bad_rows)
        added = history.add(database, past.days)
    warn(past.warnings)
    print(added.text)
