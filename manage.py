#!/usr/bin/env python
"""The `meantime` command, for a checkout."""

from meantime.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
