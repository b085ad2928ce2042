"""Where the trials run: here, or on an executor whose workers may die."""

import pickle
import sys
import time
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

from refmsr.model.errors import InputError, InternalError, Violation
from refmsr.validate.campaign.trial import NoAnswer, Subject, Trial, failed_trial, run_trial
from refmsr.validate.instances.case import Case
from refmsr.validate.terms import Terms

_IN_FLIGHT = 128


class Dispatch:
    def __init__(self, subject: Subject, terms: Terms, executor: Executor | None) -> None:
        self._subject, self._terms, self._executor = subject, terms, executor
        self.broken: str | None = None
        """Why no more trials can be run."""

    def trials(self, cases: Sequence[Case]) -> Generator[Trial, None, None]:
        """In the order of the cases, whichever finishes first."""
        if self._executor is None:
            yield from (run_trial(self._subject, self._terms, case) for case in cases)
            return
        waiting: deque[Future[Trial]] = deque()
        at, window = 0, _IN_FLIGHT
        try:
            while at < len(cases):
                started, sent = time.monotonic(), cases[at : at + window]
                try:
                    for case in sent[len(waiting) :]:
                        future = self._executor.submit(run_trial, self._subject, self._terms, case)
                        waiting.append(future)
                    trial, window = waiting.popleft().result(), min(2 * window, _IN_FLIGHT)
                except (InputError, InternalError, Violation):
                    raise
                except Exception as error:
                    _cancel(waiting)
                    window = 1
                    if _is_killed_worker(error) and len(sent) > 1:
                        continue  # Dask blames every task that the worker held: run this one alone
                    trial = replace(self._lost(sent[0], error), seconds=time.monotonic() - started)
                yield trial
                at += 1
        finally:
            _cancel(waiting)

    def _lost(self, case: Case, error: Exception) -> Trial:
        if _is_killed_worker(error):
            return failed_trial(case, NoAnswer("crash", "the worker process died on this case"))
        self.broken = "the executor broke"
        if isinstance(error, BrokenExecutor):
            reason = "a worker process died, on this case or on one that ran beside it"
            return failed_trial(case, NoAnswer("crash", reason))
        return Trial(case, "undecided", (f"the executor lost this case ({_told(error)})",))


def require_arrival(subject: Subject, executor: Executor) -> None:
    """A function that never reaches a worker has not failed: that is the caller's mistake.

    A worker ends if it cannot unpickle its task, so the subject first goes inside one, as bytes.
    """
    if isinstance(executor, ThreadPoolExecutor):
        return
    try:
        parcel = sys.modules.get("cloudpickle", pickle).dumps(_Unopened(subject))  # as Dask does
    except Exception:
        parcel = pickle.dumps(None)  # the executor may have a pickler of its own
    try:
        executor.submit(pickle.loads, parcel).result()
        executor.submit(callable, subject).result()
    except Exception as error:
        raise InputError(
            "the executor cannot run the function: it must be one that can be pickled, from a "
            f"module that the workers can import ({_told(error)})"
        ) from error


@dataclass
class _Unopened:
    """Unpickling it unpickles the subject, and gives only a bool to send back."""

    subject: Subject

    def __reduce__(self) -> tuple[object, ...]:
        return callable, (self.subject,)


def _is_killed_worker(error: Exception) -> bool:
    """Dask, which is no dependency, raises this and goes on with a new worker."""
    return type(error).__name__ == "KilledWorker"


def _cancel(futures: deque[Future[Trial]]) -> None:
    while futures:
        futures.pop().cancel()


def _told(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:200].removesuffix(":")
