"""The test vectors as a file: format ``refmsr-vectors/1``."""

from collections.abc import Iterable
from importlib.resources import files

from refmsr.files.json_text import json_text
from refmsr.model.json_value import JsonObject
from refmsr.oracle.exhaustive import optimum
from refmsr.validate.instances.branches import BRANCHES
from refmsr.validate.instances.case import Case
from refmsr.validate.instances.families import FAMILIES

FORMAT = "refmsr-vectors/1"

USUAL_FAMILIES = [name for name in FAMILIES if name not in ("space", "rims")]
"""Other projects compare these files byte for byte, so any other family is written only by name."""


def vectors_text(cases: Iterable[Case]) -> str:
    """Only integers and ASCII text, so the bytes depend on nothing but the cases."""
    return json_text({"format": FORMAT, "vectors": [_vector(case) for case in cases]})


def schema_text() -> str:
    return files("refmsr.validate").joinpath("vectors.schema.json").read_text(encoding="utf-8")


def _vector(case: Case) -> JsonObject:
    metric = case.metric()
    vector: JsonObject = {
        "id": case.id,
        "family": case.family,
        "purpose": case.purpose,
        **case.instance_json(),
        "optimum": {
            "radii": int(optimum(metric, case.k, "radii")),
            "diameters": int(optimum(metric, case.k, "diameters")),
        },
    }
    if branch := BRANCHES.get(case.id):
        vector["variant"] = branch.variant
        vector["guess"] = [ball._asdict() for ball in branch.guess]
    return vector
