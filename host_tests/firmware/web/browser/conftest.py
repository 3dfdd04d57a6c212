import pytest
from playwright.sync_api import expect, sync_playwright

from istiwa_tools.build import page as built_page
from istiwa_tools.sim.interpreter import micropython_path
from support.chromium import CHROMIUM, LEAN
from support.phone import Phone
from support.takmir import WIDTH_PX, Takmir

PATIENCE_MS = 30_000


@pytest.fixture(scope="package")
def chromium():
    if not CHROMIUM:
        pytest.skip("no chromium on PATH")
    # These may have to install a program, which can't be done inside Playwright's event loop.
    micropython_path()
    built_page.assets()
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=LEAN)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """Each call is another phone, which shares nothing with the others."""
    contexts, faults, addresses = [], [], []

    def open_page(sim, language="id", zone="Asia/Jakarta"):
        context = chromium.new_context(
            viewport={"width": WIDTH_PX, "height": 740}, is_mobile=True, timezone_id=zone
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("request", lambda request: addresses.append(request.url))
        page, url = context.new_page(), Phone(sim).url
        page.clock.set_system_time(sim.now)
        page.goto(url)
        return Takmir(page, sim, language)

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
    assert all(url.startswith(("http://127.0.0.1:", "blob:")) for url in addresses)
