import re
from collections import Counter
from urllib.parse import unquote, urlsplit

import pytest

from tests.docs.pages import without_code_blocks
from tests.support import ROOT

# Hidden folders, and those that commands write, hold other projects' pages.
NOT_OURS = re.compile(r"\..*|outputs|mlruns|multirun|dist")
INLINE_CODE = re.compile(r"`[^`\n]*`")
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)")
HEADING = re.compile(r"^#+ (.+)$", re.MULTILINE)


def every_page():
    pages = list(ROOT.glob("*.md"))
    for folder in ROOT.iterdir():
        is_environment = (folder / "pyvenv.cfg").exists()
        if folder.is_dir() and not is_environment and not NOT_OURS.fullmatch(folder.name):
            pages.extend(folder.rglob("*.md"))
    return sorted(pages)


def prose(page):
    return without_code_blocks(page.read_text(encoding="utf-8"))


def anchors(page):
    """The anchors that GitHub gives the page's headings. It numbers those that repeat."""
    found = set()
    seen = Counter()
    for heading in HEADING.findall(prose(page)):
        text = LINK.sub("", heading).strip().lower()
        anchor = re.sub(r"[^\w\- ]", "", text).replace(" ", "-")
        found.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return found


def resolves(link, page):
    address = urlsplit(link)
    if address.scheme:
        return True
    target = page.parent / unquote(address.path) if address.path else page
    if not target.exists():
        return False
    if address.fragment and target.suffix == ".md":
        return unquote(address.fragment) in anchors(target)
    return True


def broken_links(page):
    links = LINK.findall(INLINE_CODE.sub("", prose(page)))
    return [link for link in links if not resolves(link, page)]


@pytest.mark.parametrize("page", every_page(), ids=lambda page: str(page.relative_to(ROOT)))
def test_every_relative_link_and_anchor_resolves(page):
    assert broken_links(page) == []


def test_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# What `out=` replaces\n"
        "[good](#what-out-replaces) [good](page.md) [bad](gone.md) [bad](page.md#gone)\n"
    )
    assert broken_links(page) == ["gone.md", "page.md#gone"]
