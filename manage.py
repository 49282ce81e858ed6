#!/usr/bin/env python
from mibgas_site.cli import main

if __name__ == "__main__":
    main()
