"""The test vectors as a file: ``refmsr-vectors/1``, or ``/2`` for optima under a tariff."""

import json
from collections.abc import Iterable, Sequence
from importlib.resources import files

from refmsr.files.json_text import json_text
from refmsr.model.json_value import JsonObject
from refmsr.model.numbers import exact_text
from refmsr.model.result import Objective
from refmsr.model.tariff import Tariff
from refmsr.oracle.exhaustive import optimum
from refmsr.validate.instances.branches import BRANCHES
from refmsr.validate.instances.case import Case, tariff_json
from refmsr.validate.instances.families import FAMILIES

FORMAT, PRICED_FORMAT = "refmsr-vectors/1", "refmsr-vectors/2"

USUAL_FAMILIES = [name for name in FAMILIES if name not in ("space", "rims")]
"""Other projects compare these files byte for byte, so any other family is written only by name."""


def vectors_text(cases: Iterable[Case]) -> str:
    """Only integers and ASCII text, so the bytes depend on nothing but the cases."""
    return json_text({"format": FORMAT, "vectors": [_vector(case) for case in cases]})


def priced_vectors_text(
    cases: Iterable[Case], tariff: Tariff, objectives: Sequence[Objective]
) -> str:
    """An optimum is text, since it may be too large for a double, or null if no clustering fits."""

    def vector(case: Case) -> JsonObject:
        least = {goal: optimum(case.metric(), case.k, goal, tariff) for goal in objectives}
        texts: JsonObject = {
            goal: None if x is None else exact_text(x) for goal, x in least.items()
        }
        return {**_question(case), "optimum": texts}

    terms = tariff_json(tariff, objectives[0])
    return json_text({"format": PRICED_FORMAT, **terms, "vectors": list(map(vector, cases))})


def schema_text() -> str:
    return files("refmsr.validate").joinpath("vectors.schema.json").read_text(encoding="utf-8")


def priced_schema_text() -> str:
    """The first version's, with the terms and the other form of an optimum."""
    schema, amount = json.loads(schema_text()), {"type": "number", "minimum": 0}
    schema["title"] = schema["properties"]["format"]["const"] = PRICED_FORMAT
    count = {"$ref": "#/$defs/natural"}
    schema["properties"] |= dict.fromkeys(("power", "outliers"), count)
    schema["properties"] |= dict.fromkeys(("opening_cost", "max_radius", "max_diameter"), amount)
    cost = {"type": ["string", "null"], "pattern": r"^[0-9]+(\.[0-9]+)?$"}
    schema["$defs"]["vector"]["properties"]["optimum"] = {
        "description": "The least costs, with centres among the points; null if none fits the cap.",
        "type": "object",
        "minProperties": 1,
        "additionalProperties": False,
        "properties": {"radii": cost, "diameters": cost},
    }
    return json.dumps(schema, indent=2) + "\n"


def _question(case: Case) -> JsonObject:
    return {"id": case.id, "family": case.family, "purpose": case.purpose, **case.instance_json()}


def _vector(case: Case) -> JsonObject:
    metric = case.metric()
    vector: JsonObject = {
        **_question(case),
        "optimum": {
            "radii": int(optimum(metric, case.k, "radii")),
            "diameters": int(optimum(metric, case.k, "diameters")),
        },
    }
    if branch := BRANCHES.get(case.id):
        vector["variant"] = branch.variant
        vector["guess"] = [ball._asdict() for ball in branch.guess]
    return vector
