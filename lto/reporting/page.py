"""One HTML file that holds its styles, scripts and data, and is allowed to load nothing else."""

from base64 import b64encode
from hashlib import sha256
from os import fsencode
from pathlib import Path
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from lto.reporting.parts import Report
from lto.reporting.search import Search
from lto.reporting.wording import Clock, duration
from lto.words import amount, counted

# What tells an earlier page of ours from someone's own file.
PAGE_START = '<!doctype html>\n<html lang="en" data-generator="lto">'
_ASSETS = Path(__file__).with_name("assets")


def render_page(report: Report, search: Search, clock: Clock, name: str, workbook: str) -> str:
    folders = [_ASSETS, report.assets]
    style = _joined(folders, "*.css")
    script = f'"use strict";\n{_joined(folders, "*.js")}\nstart();\n'
    objective, *others = report.figures
    frame = {"startS": clock.start_s, "unit": report.unit, "search": vars(search)}
    return (
        _environment(folders)
        .get_template("report.html")
        .render(
            report.context,
            report=report,
            search=search,
            clock=clock,
            name=name,
            workbook_link=quote(fsencode(workbook)),
            figures=[objective, search.gap(report.unit), *others],
            data={"frame": frame, "problem": report.data},
            style=style,
            script=script,
            policy=_policy(style, script),
        )
    )


def _environment(folders: list[Path]) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(folders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"amount": amount, "counted": counted, "duration": duration}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _joined(folders: list[Path], pattern: str) -> str:
    paths = (path for folder in folders for path in sorted(folder.glob(pattern)))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _policy(style: str, script: str) -> str:
    return (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
