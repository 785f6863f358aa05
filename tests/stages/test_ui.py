"""The tests of the running dashboard share it with those in tests/tracking/test_server.py."""

from pathlib import Path

from tests.support.processes import free_port


def test_a_broken_store_is_explained(command):
    Path("mlflow.db").write_text("not a database")
    status, printed = command("ui", f"port={free_port()}")
    assert status == 2
    assert "not a database" in printed
