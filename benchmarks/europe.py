"""The Europe edition from a mirror, in a new project: the whole build, and its catalogue stage."""

import os
import tempfile
from pathlib import Path

from measure import run


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        run("-m", "potres", "init", Path(name, "project"))
        os.chdir(Path(name, "project"))
        print(f"core edition     {run('-m', 'potres', 'build')}")
        print(f"Europe edition   {run('-m', 'potres', 'build', '--edition', 'europe')}")
        print(
            f"catalogue stage  {run('-m', 'potres', 'stage', 'catalogue', '--edition', 'europe')}"
        )


if __name__ == "__main__":
    main()
