import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        executable = shutil.which("chromium") or shutil.which("chromium-browser")
        # Emulating a graphics card only slows the pages down.
        yield playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])


@pytest.fixture
def page(browser):
    with browser.new_page() as page:
        yield page


@pytest.fixture
def phone(browser):
    options = {"has_touch": True, "is_mobile": True, "color_scheme": "dark"}
    with browser.new_page(viewport={"width": 360, "height": 800}, **options) as page:
        yield page
