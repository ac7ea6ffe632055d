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
from pfsp_rs.report._paper import energy, experiments, published, sections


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
        quick: Fewer instances, runs and iterations: every table in about a minute, but no evidence.
        executor: As in `experiment.run`.
        workers: Likewise.
        progress: Likewise.
    """
    folder, scale = Path(out).expanduser(), experiments.QUICK if quick else experiments.FULL
    plans, studies = experiments.plans(scale), {}
    for number, (name, plan) in enumerate(plans.items(), 1):
        study = folder / "studies" / name
        carry_out(plan, study, executor, workers, f"{number}/{len(plans)} {name:<19}", progress)
        studies[name] = load(study)
        for error in studies[name]["error"].drop_nulls()[:1]:
            raise InputError(f"a run in {study} failed: {error}. The same command tries it again")
    title = f"The Hybrid TROA study, rerun{' in brief' if quick else ''}"
    return write_page(folder / "report.html", title, _sections(studies, scale))


def _sections(studies: dict[str, pl.DataFrame], scale: experiments.Scale) -> list[Section]:
    both = makespan, flowtime = sections.criteria(studies)
    return [
        Section(
            "Findings",
            [
                *_method(scale),
                *sections.findings(makespan),
                *sections.findings(flowtime),
                *energy.findings(studies["energy"]),
            ],
        ),
        sections.parameters(studies["parameters"]),
        *map(sections.troa, both),
        sections.variants(studies["variants"], makespan),
        *map(sections.rivals, both),
        sections.literature(makespan),
        energy.section(studies["energy"]),
        sections.control(both),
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
