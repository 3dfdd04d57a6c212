"""What a wall in Jakarta says between prayers."""

from support.mosque import jakarta, utc_s
from support.planning import Playing


class Wall(Playing):
    def __init__(self, **changes):
        super().__init__(jakarta(**changes))

    def round(self, local):
        """Each page's kind, seconds and words. It plans afresh, as after a power cut."""
        self.boot()
        self.at(utc_s(local))
        return self.next_round()

    def next_round(self):
        found = []
        for needs, kind, seconds, *texts in self.view.round():
            text = " ".join(forms.split("\v")[0] for forms in texts).strip()
            values = self.view.values(needs)
            found.append((kind, int(seconds), text.format(*values) if values else text))
        return [page for page in found if page[0] != "glance"]

    def says(self, local):
        return [text for kind, _, text in self.round(local) if kind == "message"]
