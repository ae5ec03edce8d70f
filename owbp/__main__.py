from owbp.cli import main

main()
