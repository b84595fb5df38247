import importlib.util
import json
from pathlib import Path

import moocore
import pytest

import resources

spec = importlib.util.spec_from_file_location("licences", resources.FOLDER.parent / "scripts" / "licences.py")
spec.loader.exec_module(licences := importlib.util.module_from_spec(spec))


def test_a_notice_is_found_by_what_its_package_declares():
    owners = {owner.name.lower(): owner for owner in licences.owners_of([Path(moocore.__file__), Path(json.__file__)])}
    assert owners.keys() == {"moocore", "python"}
    assert [path.name for path in owners["moocore"].notices] == ["COPYRIGHTS"]


def test_a_library_with_no_notice_stops_the_build(tmp_path):
    (stray := tmp_path / "libstray.so").touch()
    with pytest.raises(SystemExit, match="libstray"):
        licences.owners_of([stray, resources.example_path("bridge")])
