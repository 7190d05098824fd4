"""The causes of intermodulation, and interfering carriers."""

from __future__ import annotations

from relay.design.fields import Table


class DistortionKeys(Table):
    pass
