"""The ``hdcoint`` command."""

import argparse
import gc
import json
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any

import hdcoint
from hdcoint.runtime import console, option_names
from hdcoint.runtime.replacing import write_for_user

# The default number of draws.
REPS = 999
# The exit statuses: argparse's own for bad input, and the shell's for Ctrl-C, 128 + SIGINT.
BAD_INPUT = 2
INTERRUPTED = 130
# The libraries load some million objects that stay, and the collector would go through them again and again.
# It waits for this many new objects instead. A judgement.
COLLECTOR_THRESHOLD = 100_000
# The options of read_panel, which checks their values.
READING: dict[str, dict[str, Any]] = {
    "columns": {"nargs": "+", "action": "extend", "metavar": "NAME", "help": "keep only these series"},
    "exclude": {"nargs": "+", "action": "extend", "metavar": "NAME", "help": "leave out these columns"},
    "start": {"metavar": "DATE", "help": "the first date, such as 2020, 2020-03 or 2020-03-31"},
    "end": {"metavar": "DATE", "help": "the last date"},
    "sheet": {"metavar": "NAME", "help": "the Excel sheet, or the object in an R file"},
    "date_column": {"metavar": "NAME", "help": "the column of dates"},
    "id_column": {"metavar": "NAME", "help": "the column that names the series in a long file"},
    "value_column": {
        "metavar": "NAME",
        "help": "the column of values in a long file, a field such as Close, or all",
    },
    "frequency": {"help": "daily, weekly, monthly, quarterly or annual: keep each period's last value"},
    "gaps": {"help": "refuse (the default), drop_series, trim, drop_dates or fill"},
    "missing": {"type": float, "metavar": "NUMBER", "help": "a number that stands for a gap, such as 0"},
    "date_order": {"metavar": "ORDER", "help": "dmy, mdy or ymd, where the dates do not settle it"},
    "decimal": {"metavar": "MARK", "help": ". or , where the numbers do not settle it"},
    "encoding": {"help": "such as cp1251, for text that is neither Unicode nor cp1252"},
}


def _parser() -> argparse.ArgumentParser:
    common = _common_options()
    draws = _draw_options()
    model = _model_options()
    published = _published_options()
    ours = _our_options()
    parser = argparse.ArgumentParser(prog="hdcoint", description="Test many series for cointegration.")
    parser.add_argument("--version", action="version", version=f"hdcoint {hdcoint.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    check = commands.add_parser(
        "check",
        parents=[common, draws, ours],
        help="is the panel cointegrated, with how many relations, and which? Start here",
    )
    check.set_defaults(command=_check)

    test = commands.add_parser(
        "test", parents=[common, draws, published], help="run Bykhovskaya and Gorin's published test"
    )
    test.add_argument("--pvalue", choices=("asymptotic", "simulated", "wild"), default="asymptotic")
    test.add_argument(
        "--statistic",
        choices=("lr", "pillai_bartlett", "hotelling_lawley"),
        default="lr",
        help="the function of the eigenvalues that is summed (default lr)",
    )
    test.set_defaults(command=_test)

    johansen = commands.add_parser(
        "johansen",
        parents=[common, draws, model],
        help="run Johansen's tests of each rank, for a few series",
    )
    johansen.add_argument(
        "--pvalue", default="wild", help="wild (the default), cavaliere_rahbek_taylor or asymptotic"
    )
    johansen.set_defaults(command=_johansen)

    fit = commands.add_parser(
        "fit", parents=[common, model], help="fit the model at a rank: its relations, and who adjusts"
    )
    fit.add_argument("--rank", type=int, required=True, help="the number of relations, which check estimates")
    fit.add_argument("--forecast", type=int, metavar="STEPS", help="also forecast this many rows")
    fit.set_defaults(command=_fit)

    report = commands.add_parser(
        "report", parents=[common, draws, published, ours], help="write the full analysis as one HTML page"
    )
    report.add_argument("-o", "--output", type=Path, default=Path("report.html"), help="default report.html")
    report.set_defaults(command=_report)

    for command in (check, test, johansen, fit):
        command.add_argument("--json", action="store_true", help="print JSON instead of words")
    return parser


def _common_options() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument(
        "file",
        type=Path,
        help="prices or other levels: a CSV, Excel, Parquet, Stata or R file, or a folder with a file for each series",
    )
    parser.add_argument("--log", action="store_true", help="take logarithms first")
    parser.add_argument("--level", type=float, default=0.05, help="the size of the test (default 0.05)")
    reading = parser.add_argument_group("reading the file")
    for name, settings in READING.items():
        reading.add_argument("--" + name.replace("_", "-"), **settings)
    return parser


def _draw_options() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument(
        "--reps",
        type=int,
        help=f"draws for a simulated p-value (default {REPS}; on a very large panel, check takes fewer and may stop early)",
    )
    parser.add_argument("--seed", type=int, default=0, help="their seed (default 0)")
    return parser


def _published_options() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("-k", type=int, default=1, help="the order of the VAR in levels (default 1)")
    parser.add_argument(
        "-r", type=int, default=1, help="how many eigenvalues enter the statistic, from 1 to N (default 1)"
    )
    parser.add_argument("--finite-sample", action="store_true", help="shift the constants by 2/N")
    return parser


def _our_options() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument(
        "--holdout",
        type=float,
        metavar="SHARE",
        help="fit on the early dates, and test each spread on this last share of them, such as 0.3",
    )
    parser.add_argument(
        "--fdr",
        action="store_true",
        help="bound the share of false pairs, and not the chance of any: finds more",
    )
    parser.add_argument(
        "--deterministic",
        choices=("trend", "constant"),
        default="trend",
        help="whether a spread may revert to a line (the default), or must revert to a constant",
    )
    return parser


def _model_options() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument(
        "-k",
        type=lambda text: int(text) if text.lstrip("-").isdecimal() else text.lower(),
        default="aic",
        help="the order of the VAR in levels, or aic (the default), bic or hq to choose it",
    )
    parser.add_argument(
        "--deterministic",
        default="constant",
        metavar="TERMS",
        help="none, restricted_constant, constant (the default), restricted_trend or trend",
    )
    parser.add_argument("--seasons", type=int, help="the number of seasons, for dummies")
    return parser


def _levels(
    args: argparse.Namespace, admit: Callable[[Any], Any]
) -> AbstractContextManager[tuple[Any, list[str]]]:
    from hdcoint.from_file import levels_of

    given = {name: getattr(args, name) for name in READING if getattr(args, name) is not None}
    return levels_of(args.file, given, args.log, admit)


def _check_numbers(args: argparse.Namespace) -> None:
    """Refuse a bad number before the file is read."""
    from hdcoint.inference import arguments

    arguments.level(args.level)
    arguments.generator(getattr(args, "seed", None))
    arguments.count("rank", getattr(args, "rank", 0), least=0)
    for name in ("k", "r", "reps", "forecast"):
        value = getattr(args, name, None)
        if isinstance(value, int):
            arguments.count(name, value)


def _check(args: argparse.Namespace) -> None:
    from hdcoint.robust import check_text
    from hdcoint.robust.pairs import admit

    with _levels(args, admit) as (levels, notes):
        options = {name: getattr(args, name) for name in ("holdout", "fdr", "deterministic")}
        found = hdcoint.check(levels, args.level, args.reps, args.seed, **options).to_dict()
    if args.json:
        _say(json.dumps(found | {"data_notes": notes}, indent=1))
    else:
        _say(*check_text.lines(found | {"log": args.log}, notes))


def _test(args: argparse.Namespace) -> None:
    from hdcoint.inference.bykhovskaya_gorin import admit

    admit_for_test = partial(admit, k=args.k, r=args.r, finite_sample=args.finite_sample)
    with _levels(args, admit_for_test) as (levels, notes):
        result = hdcoint.bykhovskaya_gorin(
            levels,
            args.k,
            args.r,
            args.finite_sample,
            args.level,
            args.pvalue,
            args.reps,
            args.seed,
            statistic=args.statistic,
        )
    _show(result, notes, args.json)


def _johansen(args: argparse.Namespace) -> None:
    from hdcoint.inference.johansen.admission import admit

    model = {name: getattr(args, name) for name in ("k", "deterministic", "seasons")}
    with _levels(args, partial(admit, **model)) as (levels, notes):
        result = hdcoint.johansen(
            levels, **model, level=args.level, pvalue=args.pvalue, reps=args.reps, seed=args.seed
        )
    _show(result, notes, args.json)


def _fit(args: argparse.Namespace) -> None:
    from hdcoint.fitting import fit_text
    from hdcoint.fitting.fit_vecm import admit
    from hdcoint.inference.results import with_cautions

    model = {name: getattr(args, name) for name in ("rank", "k", "deterministic", "seasons")}
    with _levels(args, partial(admit, **model)) as (levels, notes):
        fit = hdcoint.fit_vecm(levels, **model, level=args.level)
    found = fit.to_dict()
    forecast = fit.forecast(args.forecast, args.level) if args.forecast else None
    if args.json:
        found["forecast"] = forecast.to_dict() if forecast else None
        _say(json.dumps(found | {"data_notes": notes}, indent=1))
        return
    _say(with_cautions(fit_text.lines(found | {"log": args.log}), fit.warnings, fit.notes))
    if forecast:
        _say(f"\n{forecast}")
        if args.log:
            _say("Note: These are forecasts of the logarithms.")
    for note in notes:
        _say(f"Data: {note}")


def _say(*lines: object) -> None:
    print(console.inert("\n".join(map(str, lines))))


def _show(result: Any, notes: list[str], as_json: bool) -> None:
    if as_json:
        _say(json.dumps(result.to_dict() | {"data_notes": notes}, indent=1))
    else:
        _say(result, *(f"Data: {note}" for note in notes))


def _report(args: argparse.Namespace) -> None:
    from hdcoint import analysis
    from hdcoint.reports import report

    output: Path = args.output
    _check_output(output, args.file)

    def admit(levels: Any) -> Any:
        largest_order = max(analysis.default_orders(levels, args.k))
        return analysis.admit(levels, largest_order, args.r, args.finite_sample)

    with _levels(args, admit) as (levels, notes):
        found = analysis.analyse(
            admit(levels),
            analysis.default_orders(levels, args.k),
            [args.r],
            finite_sample=args.finite_sample,
            level=args.level,
            reps=args.reps,
            seed=args.seed,
            fdr=args.fdr,
            holdout=args.holdout,
            deterministic=args.deterministic,
            log=args.log,
        )
    found["notes"] = notes
    html = report.as_html(f"Cointegration in {args.file.name}", found, levels)
    try:
        write_for_user(output, html)
    except OSError as error:
        raise ValueError(
            f"Cannot write {output}: {error.strerror}. Any earlier report is as it was."
        ) from None
    for block in report.verdict(found, levels):
        if isinstance(block, list):
            _say(*(f"  {item}" for item in block))
        else:
            _say(block.text)
    _say(f"Wrote {output}")


def _check_output(output: Path, data_file: Path) -> None:
    if output.is_dir() or not output.parent.is_dir():
        raise ValueError(f"Cannot write {output}: give -o a file name in a folder that exists.")
    if output.exists() and not os.access(output, os.W_OK):
        raise ValueError(f"Cannot write {output}, which is read-only. Give -o another name.")
    if output.exists() and data_file.exists() and output.samefile(data_file):
        raise ValueError(f"{output} is the data file itself. Give -o another name.")


def main(argv: Sequence[str] | None = None) -> int:
    """Return 0 whatever the verdict, and 2 for bad input."""
    args = _parser().parse_args(argv)
    if args.command not in (_check, _fit) and args.reps is None:  # the default of check depends on the panel
        args.reps = REPS
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=console.PLAINER)  # a legacy console lacks some symbols
    token = console.show_progress.set(sys.stderr.isatty())
    try:
        with warnings.catch_warnings(), option_names.written_for("command"):
            warnings.simplefilter("ignore", UserWarning)  # the output carries them
            _check_numbers(args)
            args.command(args)
        sys.stdout.flush()
    except BrokenPipeError:
        pass  # The reader, such as head, has left.
    except (ValueError, OSError, MemoryError) as error:
        print(console.inert(f"hdcoint: {error}"), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        console.show_progress.reset(token)
    return 0


def run() -> None:
    """The command as a process of its own."""
    gc.set_threshold(COLLECTOR_THRESHOLD)
    # Python has None for a stream that the caller closed.
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115
    sys.stderr = sys.stderr or Path(os.devnull).open("w")  # noqa: SIM115
    try:
        status = main()
    except KeyboardInterrupt:  # while the libraries load
        status = INTERRUPTED
    if status == INTERRUPTED:
        sys.stderr.flush()
        os._exit(status)  # a normal exit would wait for the running draws
    # `main` has flushed the output, or has said why it could not. Python's own flush at exit must not fail again.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()  # spares the collector a last pass at exit
    sys.exit(status)
