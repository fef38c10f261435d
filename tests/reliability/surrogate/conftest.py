import pytest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BEDFAST_CACHE", str(tmp_path))
    return tmp_path
