"""Impossible input is an error; input near a model's limit is a warning."""


class InputError(ValueError):
    """A value that no calculation can accept. The message gives the cure."""


class UnitError(InputError):
    """A unit that is missing, unknown or of the wrong kind."""


class RangeWarning(UserWarning):
    """A formula was used outside its range of validity."""
