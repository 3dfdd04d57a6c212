"""The manual's links lead somewhere, and something leads to each of its pages and pictures."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(DOCS.glob("*.md"))]


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def links(page):
    """Each file that the page links or shows, and the anchor within it."""
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose(page)):
        path, _, anchor = link.partition("#")
        yield (page.parent / path if path else page).resolve(), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_and_anchor_exists():
    assert [
        (page.name, path.name, anchor)
        for page in PAGES
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ] == []


def test_the_readme_links_every_page_and_some_page_every_picture():
    assert set(DOCS.resolve().glob("*.md")) <= {path for path, _ in links(PAGES[0])}
    used = {path for page in PAGES for path, _ in links(page)}
    assert set(DOCS.resolve().glob("images/*")) <= used


def test_the_source_names_only_pages_that_exist():
    assert [
        (source.name, page)
        for folder in ("firmware", "tools")
        for source in (ROOT / folder).rglob("*")
        if source.suffix in (".py", ".js", ".toml", ".txt")
        for page in re.findall(r"docs/([\w-]+\.md)", source.read_text("utf-8"))
        if not (DOCS / page).exists()
    ] == []
