import pytest

import relay
from tests.diagnosing.records import designed


@pytest.fixture
def diagnosed(tmp_path):
    def of(lines, design=None):
        (tmp_path / "record.csv").write_text("\n".join(lines), encoding="utf-8")
        return relay.diagnose(design or designed(), tmp_path / "record.csv")

    return of
