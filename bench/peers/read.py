"""read.py FILE: the seconds that pandas takes to read a CSV file, without its own start."""
import json, sys, time
import pandas

start = time.perf_counter()
pandas.read_csv(sys.argv[1])
print(json.dumps({"seconds": time.perf_counter() - start}))
