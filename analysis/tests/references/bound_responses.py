"""Gives the bounds of the package response-time-analysis for task sets timed in nanoseconds."""

import json
import sys
from typing import Any

from response_time_analysis import model
from response_time_analysis.analysis import edf, fifo, fp

# Past this, a busy period is taken to be endless.
HORIZON = 100 * 10**9


def make_task(task: dict[str, int], is_preemptive: bool) -> model.Task:
    cost = model.WCET(task["takes"])
    execution: model.PreemptionModel
    if not is_preemptive:
        execution = model.FullyNonPreemptive(cost)
    elif task["section"]:
        execution = model.FloatingNonPreemptive(cost, task["section"])
    else:
        execution = model.FullyPreemptive(cost)
    return model.Task(
        model.PeriodicWithJitter(task["period"], task["jitter"]),
        execution,
        model.Deadline(task["deadline"]),
        model.Priority(task["urgency"]),
    )


def bounds(task_set: dict[str, Any]) -> list[int | None]:
    tasks = [make_task(task, task_set["preemption"]) for task in task_set["tasks"]]
    together, processor = model.taskset(*tasks), model.IdealProcessor()
    if task_set["policy"] == "fifo":
        return [fifo.rta(together, processor, HORIZON).response_time_bound] * len(tasks)
    analyse = edf.rta if task_set["policy"] == "edf" else fp.rta
    return [analyse(together, task, processor, HORIZON).response_time_bound for task in tasks]


json.dump([bounds(task_set) for task_set in json.load(sys.stdin)], sys.stdout)
