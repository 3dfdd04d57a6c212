"""What main.py imports, in every release."""

from istiwa import jobs

jobs.load("app")

from istiwa.app import run  # noqa: E402

run()
