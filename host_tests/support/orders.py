"""Writes a sheet of orders, and reads it as `istiwa batch` does."""

from istiwa_tools.workshop.orders import read_orders
from istiwa_tools.workshop.rows import read_rows


def read(path, ignored=(), **flags):
    faults = []
    orders, notes = read_orders(read_rows(path, ignored, faults), path.parent, flags, faults)
    return orders, faults, notes


def written(tmp_path, text):
    (tmp_path / "orders.csv").write_text(text, encoding="utf-8-sig")
    return tmp_path / "orders.csv"


def has(values, **wanted):
    return {key: values[key] for key in wanted} == wanted
