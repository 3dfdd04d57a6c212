from istiwa.app import run

run()
