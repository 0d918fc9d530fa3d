"""`batch.py MODULE.py MARK` does for an emitted Python parser what Batch.java does for a Java one."""

import runpy
import sys

module, mark = sys.argv[1:]
main = runpy.run_path(module)["main"]
for line in sys.stdin.read().splitlines():
    flag, file = line.split("\t", 1)
    sys.argv = [module, *flag.split(), file]
    code = main()
    print(end=mark, flush=True)
    print(f"\n{code}", end=mark, file=sys.stderr, flush=True)
