"""Impossible input is an error; input near a model's limit is a warning."""

from formulas.core.text import English, Text, at


class InputError(ValueError):
    """A value that no calculation can accept. The message gives the cure.

    `str(error)` is in English, and `error.text` can be said in any language.
    """

    def __init__(self, *message: object) -> None:
        super().__init__(*(part.english if isinstance(part, Text) else part for part in message))

    @property
    def text(self) -> Text:
        said = self.args[0] if len(self.args) == 1 else None
        return said.text if isinstance(said, English) else at(str(self))


class UnitError(InputError):
    """A unit that is missing, unknown or of the wrong kind."""


class RangeWarning(UserWarning):
    """A formula was used outside its range of validity."""
