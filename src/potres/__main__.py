from potres.cli import run

run()
