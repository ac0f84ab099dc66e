import sys

if vars(sys.modules["__main__"]) is globals():
    from ledger.program import main
else:  # another program is running this one, and the process is not ours to tune or to end
    from ledger.cli import main

main()
