from robot.cli.main import main

main()
