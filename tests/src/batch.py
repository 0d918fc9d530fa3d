"""`batch.py MODULE.py MARK [FLAG]` does for an emitted Python parser what Batch.java does for a Java one."""

import runpy
import sys

module, mark, *flags = sys.argv[1:]
main = runpy.run_path(module)["main"]
for file in sys.stdin.read().splitlines():
    sys.argv = [module, *flags, file]
    code = main()
    print(end=mark, flush=True)
    print(f"\n{code}", end=mark, file=sys.stderr, flush=True)
