"""One line of the benchmark's table."""

from dataclasses import dataclass

KB = 1024


@dataclass
class Row:
    measure: str
    value: float
    unit: str
    most: float | None = None
    least: float | None = None

    @property
    def missed(self):
        if self.most is not None:
            return not self.value <= self.most
        return self.least is not None and not self.value >= self.least

    def __str__(self):
        target, verdict = "", "MISSED" if self.missed else "met"
        if self.most is not None:
            target = f"≤ {self.most:<4} {verdict}"
        elif self.least is not None:
            target = f"≥ {self.least:<4} {verdict}"
        value = f"{self.value:.{0 if self.unit in ('B', 'µs') else 2 if self.value < 10 else 1}f}"
        return f"{self.measure:56}{value:>7} {self.unit:9}{target}".rstrip()
