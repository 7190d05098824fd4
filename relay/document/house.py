"""The templates: the user's own where there is one, and otherwise ours."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jinja2

from formulas import InputError
from formulas.core.text import Text
from relay.document.style import StyleWarning
from relay.errors import blaming
from relay.reading.files import TEMPLATES, read_text

_MOST_BYTES = 5_000_000
_OURS = "builtin/"  # lets a template extend the one that it replaces
# Braces are the stuff of LaTeX and Typst, so their templates use other marks.
_ANGLED: dict[str, Any] = {
    "variable_start_string": "<<",
    "variable_end_string": ">>",
    "block_start_string": "<%",
    "block_end_string": "%>",
    "comment_start_string": "<#",
    "comment_end_string": "#>",
}


def template_names() -> list[str]:
    found = (path for pattern in ("**/*.j2", "style.*") for path in TEMPLATES.glob(pattern))
    names = (path.relative_to(TEMPLATES).as_posix() for path in found)
    return sorted(name for name in names if not name.startswith("workbench/"))


class Templates(jinja2.BaseLoader):
    def __init__(self, folder: Path | None) -> None:
        self.folder = folder
        if folder and not folder.is_dir():
            raise InputError(
                Text("{folder}: is not a folder: name the folder that holds your templates", folder=folder)
            )
        if folder and not any((folder / name).is_file() for name in template_names()):
            cure = Text(
                "copy one of {names} from {templates}", names=", ".join(template_names()), templates=TEMPLATES
            )
            warnings.warn(
                Text("{folder} holds no template: {cure}", folder=folder, cure=cure).english,
                StyleWarning,
                stacklevel=2,
            )

    def path(self, name: str) -> Path:
        if self.folder and (self.folder / name).is_file():
            return self.folder / name
        return TEMPLATES / name.removeprefix(_OURS)

    def text(self, name: str) -> str:
        with blaming(self.path(name)):
            return read_text(self.path(name), _MOST_BYTES)

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        if not self.path(template).is_file():
            raise jinja2.TemplateNotFound(template, f"there is no template named {template!r}")
        return self.text(template), str(self.path(template)), None

    def fill(self, name: str, filters: Mapping[str, Callable[..., str]], **values: object) -> str:
        environment = jinja2.Environment(
            loader=self,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            **(_ANGLED if name.endswith((".tex.j2", ".typ.j2")) else {}),
        )
        environment.filters |= filters
        try:
            return environment.get_template(name).render(values)
        except InputError:
            raise
        except Exception as error:  # a template is a program, and can fail in any way
            if place := self._users_line(error):
                raise InputError(
                    Text("{place}: {error}: correct the template", place=place, error=str(error))
                ) from None
            raise

    def _users_line(self, error: Exception) -> Text | None:
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            path = Path(frame.filename)
            if self.folder and path.is_relative_to(self.folder) and path.suffix != ".py":
                return Text("{path}: line {line}", path=path, line=frame.lineno)
        return None
