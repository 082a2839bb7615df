from fcspc_exact._cli.main import main

main()
