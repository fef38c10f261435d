"""`diff`: two revisions side by side."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ....reliability.estimate import Estimate
from ....reliability.running import Runner
from ...loading.revision import Revision
from ...loading.route import read_conditions
from ...study.study import Study
from ...version import __version__
from ..evidence.knowledge import knowledge_of
from ..probability.by_condition import run_conditions
from .changes import Change, changes_between
from .effects import Effect, effects, is_about_the_result
from .result import DiffResult
from .verdicts import Outcome, Subject, outcomes


def compare_revisions(old: Revision, new: Revision, runner: Runner) -> DiffResult:
    changes = changes_between(old.study, new.study)
    before = outcomes(_run(old, runner))
    # With nothing changed, another seed must not pass for a new result.
    after = outcomes(_run(new, runner)) if changes or old.run is not None or new.run is not None else before
    subject, parts, warnings = _subject(before, after), list[Effect](), list(_edited_warnings(old, new))
    unseen: list[tuple[Change, float | None]] = []
    if subject and (changes or old.edited or new.edited or old.version != new.version):
        parts, first, last = effects(old.study, new.study, changes, subject, runner)
        unseen += _since_saved(old, before[subject], first, forward=True)
        unseen += _since_saved(new, after[subject], last, forward=False)
        if not (first.converged and last.converged):
            warnings.append(f"{subject.label} did not converge in both revisions, so its ratios are rough.")
    else:
        unseen += [(each, None) for side in (old, new) for each in _edited_files(side, forward=side is old)]
    if changes and not subject:
        warnings.append("the two have no failure probability in common, so no change has a ratio.")
    warnings += _evidence_warnings(old.study, new.study, changes, runner)
    ratios: list[Effect] = [*parts]
    for change, ratio in unseen:
        ratios.append(Effect((len(changes),), ratio))
        changes.append(change)
    titles = old.study.origin, new.study.origin
    return DiffResult(titles, changes, ratios, subject, before, after, warnings=tuple(warnings))


def _run(revision: Revision, runner: Runner) -> Mapping[str, Any]:
    if revision.run is not None:
        return revision.run
    conditions = read_conditions(revision.study)
    return (
        run_conditions(conditions, runner, brief=True).to_dict() if conditions.routes[0].study.checks else {}
    )


def _subject(before: Mapping[Subject, Outcome], after: Mapping[Subject, Outcome]) -> Subject | None:
    """The pf that is now furthest above its target, of those whose verdict changed if any did."""

    def rank(subject: Subject) -> tuple[bool, float, bool, float]:
        old, new = before[subject], after[subject]
        pf, turned = new.value or 0.0, bool(old.verdict and new.verdict) and old.verdict != new.verdict
        return turned, pf / new.target if new.target else 0.0, subject.measure == "pf", pf

    common = [
        each
        for each in after
        if each in before
        and each.measure != "utilisation"
        and None not in (before[each].value, after[each].value)
    ]
    return max(common, key=rank, default=None)


def _edited_files(revision: Revision, *, forward: bool) -> Iterator[Change]:
    if revision.edited:
        then, now = (
            " ".join(f"SHA-256 {each[side][:12]}" for each in revision.edited.values()) for side in (0, 1)
        )
        yield Change(", ".join(revision.edited), *((then, now) if forward else (now, then)))


def _since_saved(
    revision: Revision, saved: Outcome, again: Estimate, *, forward: bool
) -> Iterator[tuple[Change, float | None]]:
    """What a saved review's pf differs by when its study is run again, which no change of input explains."""
    if revision.run is None or saved.interval is None:
        return
    ratio = (again.pf / saved.value) ** (1 if forward else -1) if again.pf and saved.value else None
    differs = saved.interval[0] > again.interval[1] or saved.interval[1] < again.interval[0]
    if revision.edited:
        yield from ((each, ratio) for each in _edited_files(revision, forward=forward))
    elif differs and revision.version != __version__:
        versions = revision.version, __version__
        yield Change("bedfast", *(versions if forward else versions[::-1])), ratio


def _evidence_warnings(old: Study, new: Study, changes: Sequence[Change], runner: Runner) -> Iterator[str]:
    for side, study in (("old", old), ("new", new)):
        for text in knowledge_of(study.history, runner).warnings() if study.history else ():
            yield f"in the {side} revision: {text}"
    survives = all(any(each.measured is None for each in own.options["evidence"] or ()) for own in (old, new))
    if survives and any(each.path != "evidence" and not is_about_the_result(each) for each in changes):
        yield (
            "each revision takes its own pipe to be the one that survived. That is right for a correction. "
            "If the pipe itself has changed since, keep the old values and make the change a condition or "
            "an option, or a weaker pipe is credited with a survival that it did not show."
        )


def _edited_warnings(*revisions: Revision) -> Iterator[str]:
    for revision in (each for each in revisions if each.edited):
        yield (
            f"{revision.study.origin}: {', '.join(revision.edited)} changed after this review was saved. "
            "What changed within is not known, and its ratio is what the other changes leave unexplained."
        )
