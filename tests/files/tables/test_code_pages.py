"""Text that isn't Unicode."""

import pytest

import lto
from tests.files.tables.reading import read

TEA = "чай"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Café", "Größe 5 €", "blåbær"]),
        ("cp1250", ["Mąka", "Masło", "Śmietana", "książka"]),
        ("cp1250", ["Příliš", "žluťoučký", "kůň"]),
        ("cp1251", ["Молоко", "Хлеб"]),
        ("cp1253", ["Γάλα", "Ψωμί", "Τυρί"]),
        ("cp932", ["りんご", "バナナ", "注文"]),
        ("gbk", ["订单号", "商品", "牛奶", "面包"]),
    ],
)
def test_code_pages(encoding, names):
    text = "sku,quantity\n" + "".join(f"{name},1\n" for name in names)
    assert read(text.encode(encoding)) == [(name, 1) for name in names]


def test_an_unclear_code_page_matters_only_in_a_column_that_is_used():
    assert read(f"sku,quantity,note\na,1,{TEA}\n".encode("cp1251")) == [("a", 1)]
    with pytest.raises(lto.InputError, match="row 2, column sku: the encoding is unclear"):
        read(f"sku,quantity\n{TEA},1\n".encode("cp1251"))
