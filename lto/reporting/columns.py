"""Long lists of records for the page's scripts, packed so that the page stays small.

The records go into the page as columns, so the name of each field is written once. In the page,
``rowsOf`` of ``assets/basics.js`` turns them back into records.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping


def in_columns(
    records: Iterable[Mapping[str, object]], coded: Collection[str] = ()
) -> dict[str, object]:
    """Pack records as a list of values for each field.

    Parameters
    ----------
    records
        They all have the same fields.
    coded
        The fields whose texts repeat. Such a column lists its distinct ``texts``, and has as its
        ``codes`` each record's index into those.
    """
    columns = defaultdict(list)
    for record in records:
        for field, value in record.items():
            columns[field].append(value)

    return {field: _coded(cells) if field in coded else cells for field, cells in columns.items()}


def _coded(texts: list[object]) -> dict[str, object]:
    distinct = list(dict.fromkeys(texts))
    code_of = {text: code for code, text in enumerate(distinct)}
    return {"texts": distinct, "codes": [code_of[text] for text in texts]}
