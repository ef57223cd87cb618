"""The output of the command `kstar_planner` is read, and an unread log is no empty set."""

import pytest
import topq
from plan_formats import read
from support import PICNIC, TASK, run, slow, tiny, write_task

TWO = "Plan 1, of cost 2\n1. (a)\n2. (b )\n\nPlan 2, of cost 2\n1. (b )\n2. (a)\n\n"


def printed(folder, task, *options):
    (folder / "run").mkdir()
    done = run(*task, *options, program="kstar_planner", cwd=folder / "run")
    (folder / "run/run.log").write_text(done.stdout)
    return folder / "run", folder / "run/run.log"


@pytest.mark.parametrize(
    ("options", "claim"),
    [
        (["-q", 1.4], {"q": 4}),
        slow(["-k", 2], {"k": 2}),
        slow(["-q", 1.4, "--unordered"], {"relation": "unordered", "q": 4}),
    ],
)
def test_real_output_is_a_solution_as_a_file_and_in_a_folder(options, claim, tmp_path):
    folder, log = printed(tmp_path, TASK, *options)
    assert read(folder) == read(log) and read(log)[1] == []
    assert topq.check(topq.load(*TASK), folder, **claim).ok


@pytest.mark.slow
def test_real_output_for_an_unsolvable_task_is_the_empty_set(tmp_path):
    texts = tiny("(a) (b)", "(:action a :parameters () :precondition (a) :effect (b))", goal="(b)")
    task = write_task(tmp_path, texts[0], texts[1].replace("(:objects", "(:domain d) (:objects"))
    assert [read(path) for path in printed(tmp_path, task, "-q", 1)] == [([], [])] * 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Timeout was reached before a solution could be found\n", "timed out"),
        ("The following error occurred: Traceback\nMemoryError\n\n", "says: MemoryError"),
    ],
)
def test_failure_is_named(text, words, tmp_path):
    (tmp_path / "run.log").write_text(text)
    plans, (warning,) = read(tmp_path)
    assert plans == [] and words in warning


def test_lines_of_a_script_around_the_plans_are_skipped(tmp_path):
    (tmp_path / "stdout").write_text(f"2026-01-01 10:00:00,000 INFO start\n{TWO}real 0m1s\n0\n")
    assert read(tmp_path) == ([("a", "b"), ("b", "a")], [])


@pytest.mark.parametrize("text", [f"(c)\n{TWO}", f"{TWO}(c)\n"])
def test_step_outside_the_plans_is_not_lost(text, tmp_path):
    (tmp_path / "run.log").write_text(text)
    with pytest.raises(topq.InputError, match="does not fit"):
        read(tmp_path)


@pytest.mark.parametrize("end", [-3, -9, -16, -25])
def test_output_that_breaks_off_is_an_error(end, tmp_path):
    (tmp_path / "run.log").write_text(TWO[:end])
    with pytest.raises(topq.InputError, match=r"run\.log:\d"):
        read(tmp_path)


@pytest.mark.parametrize("name", ["run.log", "stdout", "slurm-7.out", "output.txt"])
def test_unread_log_is_an_error_unless_it_denies_plans_or_there_are_plan_files(name, tmp_path):
    for text in ("Route A: pack, walk\n", "unsolvable: false\n", "[t=0.1s] Solution found!\n"):
        (tmp_path / name).write_text(text)
        with pytest.raises(topq.InputError, match=name):
            read(tmp_path)
    for text in ("", "Problem unsolvable\n", "No solution was found.\n"):
        (tmp_path / name).write_text(text)
        assert read(tmp_path)[0] == []
    (tmp_path / name).write_text("Route A: pack, walk\n")
    (tmp_path / "sas_plan").write_text((PICNIC / "plan.txt").read_text())
    assert len(read(tmp_path)[0]) == 1
