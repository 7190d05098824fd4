"""Intermodulation and interference, from their causes."""

from relay.worksheet.rules import Section
from relay.worksheet.sheet import Sheet

SECTIONS: tuple[Section[Sheet], ...] = ()
