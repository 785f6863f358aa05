"""What columns are usually called, and how telling each name is.

Names are listed in strings, with spaces between them, and compared by their `name_key`.
"""

import re
from collections.abc import Iterator

from lto.files.tables.headers import name_key, name_words

_ID_ENDINGS = "id no nr num number code ref reference key nbr nummer numero kod"
_ID_BEGINNINGS = "id no n nr num numero nde numerode code cod codigo codice ref"
_DATE_ENDINGS = "date datetime timestamp ts dt at on period"
_TIME_ENDINGS = "time s sec seconds min minutes h hours"

_IN_BRACKETS = re.compile(r"\(.*\)|\[.*\]")

# The ranks that come after those of all tiers.
_PARTIAL_MATCH_RANK = 1_000
_LAST_RESORT_RANK = 2_000


class UsualNames:
    """The names by which a column or a sheet is recognized.

    Parameters
    ----------
    tiers
        Lists of names, the most telling list first. A star stands for the ways to spell an id:
        ``order*`` is ``OrderNo``, ``id_order`` and so on, and just after those also ``Order``.
    keywords
        A name that has one of these words matches in part, and so counts for less than any tier.
        So does one that ends in an id's name, as ``WMS_ORDER_ID`` does.
    unless
        A name that has one of these words doesn't match in part.
    last_resort
        Names that count for least of all.
    """

    def __init__(
        self, *tiers: str, keywords: str = "", unless: str = "", last_resort: str = ""
    ) -> None:
        self._keywords = set(keywords.split())
        self._unless = set(unless.split())
        self._ranks = dict.fromkeys(last_resort.split(), _LAST_RESORT_RANK)
        self._id_keys: set[str] = set()
        for index, tier in enumerate(tiers):
            for name in tier.split():
                # Each tier takes two ranks, the second for the bare stems of ids.
                self._add(name, rank=2 * index)

    def rank(self, name: str) -> int | None:
        """How telling a name is: the lower, the more. None if it is no usual name."""
        name = name.replace("#", " no ").replace("№", " no ")
        without_unit = _IN_BRACKETS.sub("", name)
        for key in (name_key(name), name_key(without_unit)):
            if key in self._ranks:
                return self._ranks[key]
        return self._partial_rank(name_words(name))

    def matches(self, name: str) -> bool:
        """Whether it is a usual name, however little it tells."""
        return self.rank(name) is not None

    def _add(self, name: str, rank: int) -> None:
        """A name that is listed twice keeps its first rank."""
        key = name_key(name)
        if not name.endswith("*"):
            self._ranks.setdefault(key, rank)
            return
        self._ranks.setdefault(key, rank + 1)
        for id_key in _id_keys(key):
            self._ranks.setdefault(id_key, rank)
            self._id_keys.add(id_key)

    def _partial_rank(self, parts: tuple[str, ...]) -> int | None:
        if self._unless.intersection(parts):
            return None
        endings = ["".join(parts[start:]) for start in range(1, len(parts))]
        if id_ranks := [self._ranks[ending] for ending in endings if ending in self._id_keys]:
            return _PARTIAL_MATCH_RANK + min(id_ranks)
        return _PARTIAL_MATCH_RANK if self._keywords.intersection(parts) else None


def _id_keys(stem: str) -> Iterator[str]:
    """Such as orderno and idorder, for the stem order."""
    for ending in _ID_ENDINGS.split():
        yield stem + ending
        yield stem + "s" + ending  # German joins its words with an s: Auftragsnummer.
    for beginning in _ID_BEGINNINGS.split():
        yield beginning + stem


def _time_names(stems: str, vague_stems: str) -> UsualNames:
    """The names of a column of times. Due Date tells more than Due Time, which may go with it.

    A vague stem needs an ending: ``Required`` alone may be a quantity, or yes and no.
    """
    all_stems = f"{stems} {vague_stems}".split()

    def with_endings(endings: str) -> str:
        return " ".join(stem + ending for stem in all_stems for ending in endings.split())

    return UsualNames(f"{stems} {with_endings(_DATE_ENDINGS)}", with_endings(_TIME_ENDINGS))


ORDER = UsualNames(
    "order* ord* salesorder* customerorder* auftrag* bestellung* bestell* commande* pedido* "
    "ordine* bestelling* ordre* zamowienie* zamowienia* objednavka* siparis* заказ номерзаказа "
    "订单 订单号 订单编号 注文番号 受注番号 주문번호",
    "invoice* transaction* trans* txn* basket* receipt* bill* cart* sale* so* rechnung* facture* "
    "factura* ticket* tid",
    "shipment* delivery* picklist* pickticket* salesdocument* document* doc* beleg* lieferung* "
    "vbeln purchaseorder* po*",
    unless="line",
)
SKU = UsualNames(
    "sku* lineitemsku ordersku itemsku productsku",
    "product* prod* item* article* art* part* material* stockcode stockid stockno stocknumber "
    "stockitem* artikel* produkt* produit* articulo* producto* produto* articolo* prodotto* goods* "
    "matnr indeks артикул товар 商品 商品编码 商品编号 商品コード 品番 상품코드",
    "variant* ean ean13 upc gtin barcode asin isbn",
    keywords="sku",
    unless="order line category parent",
    last_resort="productname itemname articlename lineitemname itemdescription productdescription "
    "producttitle description items products skus",
)
# To SAP an Item is a line's number, so the word alone tells less than any other.
LINE_NUMBER_OR_SKU = "item"

_AMOUNTS = (
    "quantity qty qnty qte quant quantities menge anzahl quantite cantidad quantidade qtd "
    "quantita qta aantal antal ilosc mnozstvi miktar adet количество колво 数量 수량"
)
_PIECES = "units pcs pieces eaches stuck stueck stk unidades numberofunits unitcount"
_NOT_AMOUNTS = "price cost value per uom unit weight min max minimum maximum returned cancelled"
QUANTITY = UsualNames(
    "quantityordered orderedquantity orderquantity qtyordered orderedqty orderqty ordqty "
    "unitsordered quantitypurchased lineitemquantity bestellmenge auftragsmenge kwmeng " + _AMOUNTS,
    _PIECES + " ordered demand count itemcount",
    keywords=_AMOUNTS + " units pcs pieces",
    unless=_NOT_AMOUNTS + " canceled return refunded stock hand available backordered",
)
# Too vague to choose a column by, but a reason to ask.
MAYBE_QUANTITY = UsualNames("n q", keywords="amount amt count many volume cases picks sold")
STOCK = UsualNames(
    "available availablequantity quantityavailable qtyavailable availableqty",
    "onhand quantityonhand qtyonhand onhandquantity onhandqty qoh soh stock instock stocklevel "
    "stockonhand inventory bestand lagerbestand voorraad остаток 库存 " + _AMOUNTS,
    _PIECES + " count balance amount",
    keywords=_AMOUNTS + " units pcs pieces",
    unless=_NOT_AMOUNTS + " reserved allocated order ordered reorder",
)

DUE = _time_names(
    stems="due dueby deadline cutoff shipby needby requiredby",
    vague_stems="latestship requiredship required promised promisedship",
)
RELEASE = _time_names(stems="release notbefore", vague_stems="released earliestpick")
PRIORITY = UsualNames("priority prio orderpriority pickpriority prioritat priorite prioridad")

STOCK_SHEETS = UsualNames("onhand", keywords="inventory stock bestand")
POD = UsualNames("pod*", "podname")
LOCATION_TIERS = (
    "pod*",
    "shelf* rack* podname regal*",
    "location* loc* bin* slot* storagebin binlocation lagerplatz* emplacement* ubicacion*",
)
LOCATION = UsualNames(*LOCATION_TIERS)
