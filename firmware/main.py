import gc

gc.threshold(4096)  # or what stays in RAM would be strewn among the garbage of loading it

from istiwa import jobs  # noqa: E402

jobs.load("app")

from istiwa.app import run  # noqa: E402

run()
