"""Someone using the page in a browser. Words are given by their keys in assets/lang."""

import json

from playwright.sync_api import expect

from istiwa_tools.build.page import words
from support.phone import PASSWORD, panel_says

WIDTH_PX = 360
# What is wider than the screen, or than its own box. A long choice ends in an ellipsis instead.
_CUT_OFF = """() =>
    [...document.querySelectorAll('body *:not(script, option, svg *, textarea, select)')]
    .filter(node => node.getBoundingClientRect().right > 360.5
        || (node.clientWidth && node.tagName != 'INPUT' && node.scrollWidth > node.clientWidth + 1))
    .map(node => node.textContent.slice(0, 40))"""
_KEEP_NAMES_WHOLE = """() => document.querySelectorAll('.table, .times, .days, .big')
    .forEach(node => node.style.overflowWrap = 'normal')"""


class Takmir:
    def __init__(self, page, sim, language):
        self.page, self.sim, self.words = page, sim, words()[language]

    def say(self, key, *values):
        """The text of a key, after the name of its field if it has one; or the text itself."""
        if key not in self.words:
            return key
        return self.words[key].rpartition("{field}")[2].format(*values)

    def press(self, key, *values):
        question = self.page.get_by_role("alertdialog")
        scope = question if question.count() else self.page
        scope.get_by_role("button", name=self.say(key, *values), exact=key in self.words).click()

    def answer(self, key, *values):
        expect(self.page.get_by_role("alertdialog")).to_be_visible()
        self.press(key, *values)

    def unfold(self, key):
        self.page.get_by_text(self.words[key], exact=True).click()

    def field(self, name):
        return self.page.locator(f"[name='{name}']")

    def type(self, values=(), **more):
        for name, value in dict(values, **more).items():
            self.field(name).fill(value)

    def pick(self, name, value):
        self.field(name).select_option(value)

    def text(self, key, *values):
        return self.page.get_by_text(self.say(key, *values)).filter(visible=True)

    def sees(self, key, *values):
        expect(self.text(key, *values).first).to_be_visible()

    def sees_no(self, key, *values):
        expect(self.text(key, *values)).to_have_count(0)

    def is_at(self, key):
        expect(self.page.locator("h1")).to_have_text(self.say(key))

    def open(self, group=""):
        self.page.evaluate(f"location.hash = '{group}'")
        if group:
            self.is_at("group_" + group)
        else:
            self.sees("group_more_help")

    def hurry(self):
        """Brings on the page's next question to the clock."""
        self.page.clock.fast_forward(2000)

    def log_in(self, group=""):
        self.type(password=PASSWORD)
        self.page.keyboard.press("Enter")
        expect(self.page.locator("main section")).not_to_have_count(0)
        expect(self.field("password")).to_have_count(0)
        if group:
            self.open(group)
        return self

    def claim(self):
        self.press("language_id")
        self.type(new_password=PASSWORD, password_again=PASSWORD)
        self.press("next")

    def pick_place(self, name):
        self.type(place=name)
        self.press(name)

    def type_point(self, text):
        if not self.field("latitude").is_visible():
            self.unfold("own_coordinates")
        self.type(latitude=text)

    def use_point(self, text):
        self.type_point(text)
        self.press("use_coordinates")

    def save(self):
        self.press("save")
        self.sees("saved")

    def stored(self, *keys):
        settings = json.loads((self.sim.flash / "settings.json").read_bytes())
        return tuple(settings[key] for key in keys) if keys[1:] else settings[keys[0]]

    def notices(self):
        return [each["text"] for each in self.stored("announcements")]

    def cut_off(self):
        """Names of prayers and days must also not break in two."""
        self.page.evaluate(_KEEP_NAMES_WHOLE)
        return self.page.evaluate(_CUT_OFF)

    def leaves_and_panel_says(self, *texts):
        self.page.close()
        self.sim.pause()
        return panel_says(self.sim, *texts)
