"""refmsr itself behind the conformance protocol. The method is the first argument.

refmsr conform -- python examples/refmsr_program.py certified
"""

import json
import sys

import refmsr
from refmsr.files.result import result_to_json

TERMS = ("power", "opening_cost", "max_radius", "max_diameter", "outliers")

method = sys.argv[1] if len(sys.argv) > 1 else "certified"
for line in sys.stdin:
    request = json.loads(line)
    metric = refmsr.Metric.from_matrix(request["distances"])
    terms = {key: request[key] for key in TERMS if key in request}
    result = refmsr.solve(
        metric, request["k"], request["objective"], method, trace=not terms, **terms
    )
    print(json.dumps({"id": request["id"], **result_to_json(result)}), flush=True)
