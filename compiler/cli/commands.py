"""What each command does with its arguments. Each imports what it needs, to start quickly."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from ..model.errors import InputError
from ..model.limits import Limits
from ..planners.processes import Budget
from . import display, inputs
from .arguments import SIZE_LIMITS
from .watchdog import watch

if TYPE_CHECKING:
    from ..checking.report import Report

EXIT_CODES = {"solution": 0, "not-a-solution": 1, "undecided": 3}


class _Outcome(NamedTuple):
    """What to print, as JSON or for people, once the work is done."""

    fields: Callable[[], dict[str, Any]]
    show: Callable[[], None]
    code: int = 0


def run(args: Namespace) -> int:
    limits = Limits(**{name: getattr(args, name) for name in SIZE_LIMITS if getattr(args, name)})
    budget = Budget.start(args.time_limit, args.memory_limit)
    many = args.command == "check" and inputs.is_batch(args)
    # A user's relation may print, and stdout is for the result alone.
    with watch(None if many else budget), redirect_stdout(sys.stderr):
        outcome = _check_many(args) if many else _COMMANDS[args.command](args, limits, budget)
    if args.json:
        print(json.dumps(outcome.fields()))
    else:
        outcome.show()
    return outcome.code


def _reported(
    report: "Report", title: str = "", more: Callable[[], dict[str, Any]] = dict
) -> _Outcome:
    for warning in report.warnings:
        display.warn(warning)
    show = partial(display.report, report, title)
    return _Outcome(lambda: report.to_json() | more(), show, EXIT_CODES[report.verdict])


def _compile(args: Namespace, limits: Limits, budget: Budget) -> _Outcome:
    from ..model.claims import Bound

    relation, bound = inputs.relation(args), Bound.of(args.q, args.quality, args.k)
    problem, listed = inputs.load(args, limits)

    from ..grounding.replay import PlanSet
    from ..monitors.compilation import Question, compile_question
    from ..writing.output import ensure_writable, write_output

    ensure_writable(args.output)
    plans = PlanSet(problem, listed)
    plans.refuse_faults(loops=relation.name == "loopless")
    question = Question(plans, relation, bound)
    compiler = partial(compile_question, encoding=args.encoding, strips=args.strips)
    if relation.predicate:
        from ..checking.extension import compile_extended

        compilation = compile_extended(question, budget, compiler)
    else:
        compilation = compiler(question)
    for warning in (*question.warnings, *compilation.warnings):
        display.warn(warning)
    write_output(compilation, args.output)
    fields = {
        "directory": args.output,
        "kind": "obligation" if bound else "exact",
        "plans": len(plans.positions),
        "encoding": compilation.encoded.name,
        "actions": len(compilation.task.operators),
        "escape_cost": question.escape_cost,
    }
    return _Outcome(lambda: fields, partial(display.compiled, fields, str(relation)))


def _decode(args: Namespace, limits: Limits, _: Budget) -> _Outcome:
    from ..api import decode

    if len(args.files) < 2:
        args.fail("give the directory, then the plans")
    plans = decode(args.files[0], args.files[1:], limits=limits)
    text = "\n".join(plan.text() for plan in plans)
    return _Outcome(
        lambda: {"plans": [plan.to_json() for plan in plans]},
        lambda: display.say(text.rstrip("\n")) if plans else None,
    )


def _check(args: Namespace, limits: Limits, budget: Budget) -> _Outcome:
    from ..model.claims import Bound

    if inputs.names_directories(args):
        from ..checking.stored.directories import check_directory

        oracle = inputs.oracle(args, budget)
        return _reported(check_directory(args.files[0], oracle, limits, inputs.predicate(args)))
    if args.result:
        args.fail("--result goes with one directory that was compiled with a bound")
    relation, bound = inputs.relation(args), Bound.required(args.q, args.quality, args.k)
    problem, listed = inputs.load(args, limits)

    from ..checking.check import check_question
    from ..grounding.replay import PlanSet
    from ..monitors.compilation import Question, compile_question

    oracle = inputs.oracle(args, budget)
    question = Question(PlanSet(problem, listed), relation, bound)
    compiler = partial(compile_question, encoding=args.encoding, strips=args.strips)
    report = check_question(question, oracle, args.output, compiler)
    if args.proof and args.output is None and report.evidence == "proof":
        display.warn("the proof was verified but not kept; give -o DIR to keep it")
    return _reported(report)


def _check_many(args: Namespace) -> _Outcome:
    from ..auditing.batch import check_all

    results = check_all(
        args.files,
        inputs.job_options(args),
        jobs=args.jobs,
        scheduler=args.scheduler,
        journal=args.jsonl,
        progress=lambda done: display.status(f"checked {done} of {len(args.files)} directories"),
    )
    # Bad input outranks a refutation, which outranks doubt.
    verdicts = {result.get("verdict") for result in results}
    verdict = (
        next(v for v in ("not-a-solution", "undecided", None, "solution") if v in verdicts)
        or "undecided"
    )
    kinds = {result.get("evidence") for result in results if result.get("verdict") == verdict}
    fields = {
        "verdict": verdict,
        "evidence": next((e for e in ("witness", "planner", "proof") if e in kinds), None),
        "findings": [
            {**finding, "directory": result["directory"]}
            for result in results
            for finding in result.get("findings", ())
        ],
        "results": results,
    }
    code = 2 if None in verdicts else EXIT_CODES[verdict]
    return _Outcome(lambda: fields, partial(display.table, results), code)


def _verify(args: Namespace, limits: Limits, budget: Budget) -> _Outcome:
    from ..checking.stored.verification import verify_bare, verify_directory

    if len(args.files) == 1 and not (args.task or args.proof):
        report = verify_directory(args.files[0], budget, limits, inputs.predicate(args))
        failed = report.verdict == "not-a-solution" and not report.findings
        return _reported(report, "proof rejected" if failed else "")
    if args.files or not (args.task and args.proof):
        args.fail("give one directory, or both --task and --proof")
    report, bound = verify_bare(args.task, args.proof, budget, limits)
    if report.verdict != "solution":
        return _reported(report, "proof rejected")
    proven = {"unsolvable": bound == inf, "lower_bound": None if bound == inf else bound}
    return _reported(report, "proof accepted", lambda: proven)


def _solve(args: Namespace, limits: Limits, budget: Budget) -> _Outcome:
    from ..model.claims import Bound

    claim = inputs.relation(args), Bound.required(args.q, args.quality, args.k)
    problem, listed = inputs.load(args, limits)

    from dataclasses import replace

    from ..solving.completion import complete

    plans, report = complete(problem, listed, *claim, inputs.oracle(args, budget), args.output)
    where = f"{len(plans):,} found, as {os.path.join(args.output, 'sas_plan.N')}"
    again = "" if report.verdict == "solution" else "; run the command again to go on from them"
    report = replace(report, next_step=f"see the plans: {where}{again}")
    return _reported(report, more=lambda: {"plans": [plan.to_json() for plan in plans]})


def _explain(args: Namespace, limits: Limits, _: Budget) -> _Outcome:
    from ..checking.stored.directories import stored_question
    from ..checking.stored.provenance import recompile, reproduce
    from ..reading.stored import Stored
    from ..teaching.page import write_explanation

    if len(args.files) != 1:
        raise InputError("give one directory", hint="see: topq explain --help")
    stored = Stored(args.files[0], limits)
    question = stored_question(stored)
    layout = reproduce(stored, question)
    if not layout:
        earlier = stored.manifest.compiler
        display.warn(f"topq {earlier} wrote the task; the page shows how it is compiled today")
    for warning in question.warnings:
        display.warn(warning)
    compilation = layout.compilation if layout else recompile(stored, question)
    page = write_explanation(compilation, stored.folder)
    return _Outcome(lambda: {"page": page}, partial(display.say, f"wrote {page}"))


_COMMANDS = {
    "compile": _compile,
    "decode": _decode,
    "check": _check,
    "verify": _verify,
    "solve": _solve,
    "explain": _explain,
}
