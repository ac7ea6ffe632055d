"""`pfsp report`."""

from pathlib import Path
from typing import Annotated

import typer

from pfsp_rs.cli import _options, _study
from pfsp_rs.cli._completion import one_of
from pfsp_rs.errors import InputError
from pfsp_rs.model._statistics import CORRECTIONS, TESTS
from pfsp_rs.writing._atomic import check_writable


def command(
    sources: Annotated[
        list[Path],
        typer.Argument(
            metavar="RESULTS...", help="Study folders, or one CSV or Excel table, long or wide."
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(help="The page. The default is in the study's folder, or beside the table."),
    ] = None,
    title: Annotated[str, typer.Option(help="The page's heading.")] = "Comparison of algorithms",
    control: Annotated[
        str | None, typer.Option(help="Compare each algorithm with this one, not all pairs.")
    ] = None,
    best_known: Annotated[
        Path | None, typer.Option(help="A table with the columns instance and best_known.")
    ] = None,
    aggregate: Annotated[
        str,
        typer.Option(
            help="What the tests take of an instance's runs: mean or best.",
            autocompletion=one_of(("mean", "best")),
        ),
    ] = "mean",
    higher_is_better: Annotated[
        bool, typer.Option("--higher-is-better", help="For scores such as accuracy.")
    ] = False,
    test: Annotated[str, _options.choice(TESTS)] = "friedman",
    correction: Annotated[str, _options.choice(CORRECTIONS)] = "holm",
    alpha: Annotated[float, typer.Option(help="The significance level.")] = 0.05,
    as_json: _options.AsJson = False,
) -> None:
    """Write one HTML page of errors, tests and plots, and its tables as CSV, Markdown and LaTeX."""
    from pfsp_rs import experiment, report
    from pfsp_rs.stats._tidy import read_best_known

    first = sources[0]
    if out is None:
        if len(sources) > 1:
            raise InputError("a report on several studies needs --out")
        out = first if first.is_dir() else first.with_name(f"{first.stem}-report.html")
    elif out.is_file():
        check_writable(out, sources)
    with _study.plain_warnings():
        page = report.write(
            experiment.load(*sources) if len(sources) > 1 else first,
            out,
            title=title,
            control=control,
            best_known=None if best_known is None else read_best_known(best_known),
            aggregate=aggregate,
            higher_is_better=higher_is_better,
            test=test,
            correction=correction,
            alpha=alpha,
        )
    _study.print_page(page, as_json)
