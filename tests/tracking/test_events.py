from pathlib import Path

from lto.tracking.events import Event, Start


def test_an_event_is_one_line_whatever_its_text():
    name = "two\nlines, and a byte that is not UTF-8: \udcff"
    event = Start(run="a", time_ms=1, name=name, tags={}, config={"out": Path("p")}, parent=None)
    [line] = event.to_line().encode().splitlines()
    received = Event.from_line(line.decode())
    assert received.name == name
    assert received.config == {"out": "p"}
