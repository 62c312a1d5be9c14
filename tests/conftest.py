import os

import pytest

pytest.register_assert_rewrite("harness", "partial_core", "readers")

import harness  # noqa: E402 (its assertions are rewritten only if it is imported after the line above)

os.environ.setdefault("OLEDCHECK_CACHE", str(harness.BUILD / "cache"))


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    """Keeps default output folders out of the checkout."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def captures():
    return harness.real_captures()
