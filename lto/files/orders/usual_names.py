"""What columns are usually called, and how telling each name is."""

import re
from collections.abc import Iterator
from itertools import product

from lto.files.tables.headers import key, words

_ID_ENDINGS = "id no nr num number code ref reference key nbr nummer numero kod"
_ID_BEGINNINGS = "id no n nr num numero nde numerode code cod codigo codice ref"
_WHEN = ("date datetime timestamp ts dt at on period", "time s sec seconds min minutes h hours")
_PARTLY_MATCHED = 1_000


class UsualNames:
    """Tiers of names, the most telling first. ``order*`` is also ``OrderNo``, ``id_order``...

    A name with one of the `keywords`, or one that ends in a name such as ``order_id``, counts
    for less than any tier, and not at all if it has one of the words in `unless`. The names in
    `last_resort` count for least.
    """

    def __init__(
        self, *tiers: str, keywords: str = "", unless: str = "", last_resort: str = ""
    ) -> None:
        self._keywords, self._unless = set(keywords.split()), set(unless.split())
        self._ranks = dict.fromkeys(last_resort.split(), 2 * _PARTLY_MATCHED)
        self._ids: set[str] = set()
        for tier, names in enumerate(tiers):
            for name in names.split():
                self._ranks.setdefault(key(name), 2 * tier + name.endswith("*"))
                for spelling in _id_spellings(key(name)) if name.endswith("*") else ():
                    self._ranks.setdefault(spelling, 2 * tier)
                    self._ids.add(spelling)

    def rank(self, name: str) -> int | None:
        """Lower is more telling, and None is no usual name."""
        spelt = name.replace("#", " no ").replace("№", " no ")
        for bare in (key(spelt), key(re.sub(r"\(.*\)|\[.*\]", "", spelt))):
            if bare in self._ranks:
                return self._ranks[bare]
        parts = words(spelt)
        if self._unless.intersection(parts):
            return None
        endings = ("".join(parts[k:]) for k in range(1, len(parts)))
        if ranks := [self._ranks[ending] for ending in endings if ending in self._ids]:
            return _PARTLY_MATCHED + min(ranks)
        return _PARTLY_MATCHED if self._keywords.intersection(parts) else None


def _id_spellings(stem: str) -> Iterator[str]:
    # German joins its words with an s: Auftragsnummer.
    yield from map("".join, product((stem, stem + "s"), _ID_ENDINGS.split()))
    yield from (beginning + stem for beginning in _ID_BEGINNINGS.split())


def _time_names(stems: str, vague_stems: str) -> UsualNames:
    """A vague stem needs an ending: ``Required`` alone may be a quantity, or yes and no."""
    every = [*stems.split(), *vague_stems.split()]
    dates, others = (" ".join(map("".join, product(every, ends.split()))) for ends in _WHEN)
    return UsualNames(f"{stems} {dates}", others)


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
    "due dueby deadline cutoff shipby needby requiredby",
    "latestship requiredship required promised promisedship",
)
RELEASE = _time_names("release notbefore", "released earliestpick")
PRIORITY = UsualNames("priority prio orderpriority pickpriority prioritat priorite prioridad")
STOCK_SHEETS = UsualNames("onhand", keywords="inventory stock bestand")
POD = UsualNames("pod*", "podname")
LOCATION_TIERS = (
    "pod*",
    "shelf* rack* podname regal*",
    "location* loc* bin* slot* storagebin binlocation lagerplatz* emplacement* ubicacion*",
)
LOCATION = UsualNames(*LOCATION_TIERS)
