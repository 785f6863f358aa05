"""Packing records for the page."""

from lto.reporting.columns import in_columns


def test_each_field_and_each_coded_text_is_written_once():
    records = [{"pod": "Q", "period": 1}, {"pod": "P", "period": 1}, {"pod": "Q", "period": 4}]
    assert in_columns(records, coded={"pod"}) == {
        "pod": {"texts": ["Q", "P"], "codes": [0, 1, 0]},
        "period": [1, 1, 4],
    }


def test_no_records_have_no_columns():
    assert in_columns([], coded={"pod"}) == {}
