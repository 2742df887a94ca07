from turnstock_desktop.launch import main

main()
