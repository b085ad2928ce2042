"""The kmsr package behind the conformance protocol. Its algorithm is the first argument.

    refmsr conform --centers free -- python examples/kmsr_adapter.py heuristic

kmsr takes coordinates and places centres anywhere in space. Under --centers free, its own centres,
radii and cost are passed on. Under --coordinates only its labels are, and refmsr prices each
cluster at its best centre among the points. kmsr does not promise the paper's ratio.
"""

import json
import sys

from kmsr import KMSR

algorithm = sys.argv[1] if len(sys.argv) > 1 else "auto"
for line in sys.stdin:
    request = json.loads(line)
    points = request["points"]
    model = KMSR(n_clusters=min(request["k"], len(points)), algorithm=algorithm, random_state=0)
    answer = {"id": request["id"], "labels": model.fit(points).labels_.tolist()}
    if request.get("centers") == "free":
        answer["centers"] = model.cluster_centers_.tolist()
        answer["radii"] = model.cluster_radii_.tolist()
        answer["cost"] = model.inertia_
    print(json.dumps(answer), flush=True)
