"""Reruns the paper, and reports on it."""

import os
from concurrent.futures import Executor
from pathlib import Path

import polars as pl

from pfsp_rs.errors import InputError
from pfsp_rs.experiment import load
from pfsp_rs.experiment._runner import carry_out
from pfsp_rs.report._document import Block, Section
from pfsp_rs.report._page import write_page
from pfsp_rs.report._paper import energy, experiments, local_search, published, sections
from pfsp_rs.report._paper.sweep import Sweep


def reproduce(
    out: str | os.PathLike[str],
    *,
    quick: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = False,
) -> Path:
    """Reruns the published study, and returns the path of a report with both sides' figures.

    Args:
        out: A folder for the report and, under `studies`, the runs. The same call resumes it.
        quick: Fewer instances, runs and iterations: every table in two minutes, but no evidence.
        executor: As in `experiment.run`.
        workers: Likewise.
        progress: Likewise.
    """
    folder, scale = Path(out).expanduser(), experiments.QUICK if quick else experiments.FULL
    studies: dict[str, pl.DataFrame] = {}

    def run(planned: list[experiments.Study], stage: str) -> None:
        for number, (name, plan) in enumerate(planned, 1):
            study, label = folder / "studies" / name, f"{stage} {number}/{len(planned)} {name:<19}"
            carry_out(plan, study, executor, workers, label, progress)
            studies[name] = load(study)
            # The folder may hold the failure of a later plan, which that plan will try again.
            asked, failed = set(plan.in_order()), studies[name].drop_nulls("error")
            for *key, error in failed["instance", "algorithm", "run", "error"].rows():
                if tuple(key) in asked:
                    raise InputError(
                        f"a run in {study} failed: {error}. The same command tries it again"
                    )

    run(list(experiments.studies(scale)), "study")
    rematches = [
        experiments.rematch(scale, criterion.objective, strength, names)
        for criterion in sections.criteria(studies)
        for strength, names in _sweep(criterion, studies, scale).matched_instances.items()
    ]
    run(rematches, "match")
    title = f"The Hybrid TROA study, rerun{' in brief' if quick else ''}"
    return write_page(folder / "report.html", title, _sections(studies, scale))


def _sweep(
    criterion: sections.Criterion, studies: dict[str, pl.DataFrame], scale: experiments.Scale
) -> Sweep:
    runs = {each: studies[each.folder(criterion.objective)] for each in scale.strengths}
    return Sweep(runs, published.table(criterion.results_table))


def _sections(studies: dict[str, pl.DataFrame], scale: experiments.Scale) -> list[Section]:
    both = makespan, flowtime = sections.criteria(studies)
    swept = [(each, _sweep(each, studies, scale)) for each in both]
    return [
        Section(
            "Findings",
            [
                *_method(scale),
                *sections.findings(makespan),
                *sections.findings(flowtime),
                *(block for each in swept for block in local_search.findings(*each)),
                *energy.findings(studies["energy"]),
            ],
        ),
        sections.parameters(studies["parameters"]),
        *map(sections.troa, both),
        sections.variants(studies["variants"], makespan),
        *map(sections.rivals, both),
        sections.literature(studies["literature"], makespan),
        energy.section(studies["energy"]),
        sections.control(both),
        *(local_search.section(*each) for each in swept),
        sections.equal_time(both),
    ]


def _method(scale: experiments.Scale) -> list[Block]:
    blocks: list[Block] = [
        f"Tables and figures carry the numbers that they have in {published.CITATION}."
        " All values marked as published are from that paper.",
        f"Each algorithm ran {scale.runs} times, for {scale.iterations} iterations, on"
        f" {len(scale.instances)} of Taillard's instances. ME is the best run's error in percent,"
        " and AME is its average. Our errors are measured from today's best known values. Some of"
        " the paper's were higher, which lowers its printed errors.",
    ]
    if scale != experiments.FULL:
        blocks.append(
            "This is the quick version. Its budget is far below the paper's, so its numbers"
            " neither confirm nor refute the published ones."
        )
    return blocks
