"""`python -m topq` is the command `topq`."""

import sys

from .cli.main import main

sys.exit(main())
