"""HTML from the files in `templates/`. Every value is escaped, so users' text stays text."""

import jinja2

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("owbp.reports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.filters["whole"] = "{:,.0f}".format


def rendered(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(f"{template}.html").render(values)
