"""The example itself is run by tests/docs/test_own_problem.py, and by the contract test."""

from pathlib import Path


def test_a_file_cannot_name_code_that_is_not_installed_as_a_problem(command):
    Path("store").mkdir()
    Path("store/warehouse.yaml").write_text("format: 1\nproblem: this")
    status, printed = command("solve", "store")
    assert status == 2
    assert "unknown problem 'this'" in printed
