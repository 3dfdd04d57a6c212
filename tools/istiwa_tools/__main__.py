import sys

from istiwa_tools.cli import main

sys.exit(main())
