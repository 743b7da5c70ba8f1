from meantime.cli.main import main

raise SystemExit(main())
