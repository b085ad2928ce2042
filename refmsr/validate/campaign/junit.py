"""A report as JUnit XML: a suite for each family, and a test for each case."""

import json
from xml.etree import ElementTree

from refmsr.model.text import printable
from refmsr.validate.campaign.report import Report, failure_lines
from refmsr.validate.campaign.trial import Trial
from refmsr.validate.instances.case import Case

_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(report: Report) -> str:
    """An undecided case is an error. Control characters, which XML forbids, are spelled out."""
    root = ElementTree.Element("testsuites", name=f"refmsr conform ({report.objective})")
    suites: dict[str, ElementTree.Element] = {}

    def add(case: Case, seconds: float) -> ElementTree.Element:
        family = f"{report.objective}.{case.family}"
        if family not in suites:
            suites[family] = ElementTree.SubElement(root, "testsuite", name=family)
        attributes = {"classname": family, "name": printable(case.id), "time": f"{seconds:.3f}"}
        return ElementTree.SubElement(suites[family], "testcase", attributes)

    for trial in report.trials:
        test = add(trial.case, trial.seconds)
        if trial.verdict != "pass":
            tag, kind = ("failure", trial.defect.kind) if trial.defect else ("error", "undecided")
            finding = ElementTree.SubElement(
                test, tag, type=kind, message=printable(trial.reasons[0])
            )
            finding.text = "\n".join(map(printable, _details(report, trial)))
    for case in report.skipped:
        ElementTree.SubElement(add(case, 0), "skipped", message=report.stopped or "")
    for element in (root, *suites.values()):
        for attribute, counted in _COUNTED.items():
            element.set(attribute, str(len(element.findall(f".//{counted}"))))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _details(report: Report, trial: Trial) -> list[str]:
    lines = [*trial.reasons, f"request: {json.dumps(trial.case.request(report.terms))}"]
    for failure in report.failures:
        if failure.trial.symptom == trial.symptom:
            return [*lines, "", "the smallest failure of this kind:", *failure_lines(failure)]
    return lines
