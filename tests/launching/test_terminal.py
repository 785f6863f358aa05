import rich

from lto.launching.terminal import WorkCounter


def test_the_time_left_follows_the_pace_of_this_run(capsys, monkeypatch):
    now_s = 100.0
    monkeypatch.setattr(rich.get_console(), "get_time", lambda: now_s)
    counter = WorkCounter("samples", total=2000, done=1000)
    for _ in range(4):
        now_s += 8
        counter.advance(250)

    assert capsys.readouterr().err.splitlines() == [
        "1,000 of 2,000 samples",
        "1,500 of 2,000 samples, 16 s so far, about 16 s left",
        "2,000 of 2,000 samples, 32 s so far, about 0 s left",
    ]
