import pytest

import core


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        return core.import_parts(tmp_path / "list", **{"mission_hours": 8760} | options)

    return read
