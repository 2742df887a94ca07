"""The start of both frozen programs, which differ only in their name."""

import sys
from pathlib import Path

if Path(sys.executable).stem.endswith("desktop"):
    from turnstock_desktop.launch import main as open_window

    open_window()
else:
    from turnstock.cli import main

    main()
