from turnstock.cli import main

main()
