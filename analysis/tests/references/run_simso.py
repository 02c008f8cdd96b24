"""Runs task sets under SimSo's own schedulers, and gives the fate of every job."""

import contextlib
import json
import sys
import types
from typing import Any

# SimSo imports this for a way of loading schedulers that is not used here. Python 3.12 dropped it.
sys.modules.setdefault("imp", types.ModuleType("imp"))

from simso.configuration import Configuration  # noqa: E402
from simso.core import Model  # noqa: E402


def configure(task_set: dict[str, Any]) -> Configuration:
    configuration = Configuration()
    # Every time is then a whole number, and the overhead of LLF's timer rounds to nothing.
    configuration.cycles_per_ms = 1
    configuration.duration = task_set["duration"]
    configuration.scheduler_info.clas = "simso.schedulers." + task_set["scheduler"]
    configuration.add_processor(name="cpu", identifier=1)
    for place, task in enumerate(task_set["tasks"]):
        configuration.add_task(
            name=f"t{place}",
            identifier=place + 1,
            task_type="Sporadic" if task["releases"] else "Periodic",
            list_activation_dates=task["releases"],
            activation_date=task["delay"],
            period=task["period"],
            wcet=task["takes"],
            deadline=task["deadline"],
            abort_on_miss=task_set["aborts"],
            # In SimSo, larger wins.
            data={"priority": -task["priority"]},
        )
    configuration.check_all()
    return configuration


def run(task_set: dict[str, Any]) -> list[list[tuple[int, int, bool]]]:
    """For each task, the release and the end of each job that ended, and whether by an abort."""
    model = Model(configure(task_set))
    with contextlib.redirect_stdout(sys.stderr):
        model.run_model()
    return [
        [
            (int(job.activation_date), job.end_date, job.aborted)
            for job in task.jobs
            if job.end_date is not None and job.end_date < task_set["duration"]
        ]
        for task in model.task_list
    ]


if __name__ == "__main__":
    json.dump([run(task_set) for task_set in json.load(sys.stdin)], sys.stdout)
