"""Times `ticklab run` against SimSo, and as its work grows tenfold.

The last line is SimSo's jobs a second, for the page's benchmark to compare with.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SEVEN_TASKS = "checks/bench/seven-tasks.toml"
PERIODS_MS = [7, 11, 13, 17, 19, 23, 29]
RUNS = 5


def ticklab(arguments: str, keep_output: bool = True) -> tuple[float, float, str]:
    """Its CPU seconds, its peak memory in MiB, and what it printed."""
    child = subprocess.Popen(
        ["target/release/ticklab", "run", *arguments.split()],
        stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
        text=True,
    )
    output = child.stdout.read() if child.stdout else ""
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output


def tenfold(name: str, small: str, large: str) -> None:
    pairs = [(ticklab(small), ticklab(large)) for _ in range(RUNS)]
    # A network that had shut down would be quick for the wrong reason.
    assert not any("shut down" in run[2] for pair in pairs for run in pair), name
    ratio = statistics.median(more[0] / less[0] for less, more in pairs)
    seconds = statistics.median(more[0] for _, more in pairs)
    memory = max(more[1] for _, more in pairs)
    print(f"{name}: {ratio:.1f} times the time, {seconds:.2f} s, at most {memory:.0f} MiB.")


def task_set(folder: str, scheduler: str, copies: int) -> str:
    """So many of each of the seven tasks, spread over its period, at the same load in all."""
    rows = []
    for place, period in enumerate(PERIODS_MS * copies):
        delay = place * 7919 % (period * 1000)
        delay -= delay % 1000 if scheduler == "cooperative" else 0
        times = (
            f"period = '{period}ms', delay = '{delay}us', takes = '{period * 10**5 // copies}ns'"
        )
        rows.append(f"{{ name = 't{place}', {times} }},")
    path = Path(folder, f"{scheduler}-{copies}.toml")
    node = f"name = 'main'\nscheduler = '{scheduler}'\ntick = '1ms'\ntask = [{''.join(rows)}]"
    path.write_text(f"format = 1\nduration = '1s'\n[[node]]\n{node}")
    return str(path)


def growth() -> None:
    tenfold("500 s to 5,000 s", f"{SEVEN_TASKS} --for 500s", SEVEN_TASKS)
    with tempfile.TemporaryDirectory() as folder:
        for scheduler in ["rm", "edf", "cooperative"]:
            for copies, duration in [(1, "400s"), (10, "40s")]:
                small, large = (
                    f"{task_set(folder, scheduler, count)} --for {duration}"
                    for count in [copies, 10 * copies]
                )
                tenfold(f"{7 * copies} to {70 * copies} {scheduler} tasks", small, large)
    rs485 = "rs485 --for 60s --set unit.slave.id=1 --set unit.watchdog.timeout=2800ms"
    tenfold("25 to 250 RS-485 nodes", *(f"{rs485} --set unit.count={n}" for n in [24, 249]))
    can = "can-network --for 120s"
    tenfold("3 to 30 CAN nodes", *(f"{can} --set slave.count={n}" for n in [2, 29]))
    for duration in ["50s", "5000s"]:
        memory = ticklab(f"{SEVEN_TASKS} --for {duration} --format csv", keep_output=False)[1]
        print(f"Every event of {duration} as CSV: at most {memory:.0f} MiB.")


def simso_jobs_a_second() -> float:
    # Not at the top, since a child's peak memory starts from this process's.
    sys.path.append("analysis/tests/references")
    from run_simso import run

    tasks = [
        {"releases": [], "delay": 0, "period": 10 * ms, "takes": ms, "deadline": 10 * ms}
        | {"priority": 0}
        for ms in PERIODS_MS
    ]
    began = time.process_time()
    jobs = run({"duration": 100_000, "scheduler": "RM_mono", "aborts": False, "tasks": tasks})
    return sum(map(len, jobs)) / (time.process_time() - began)


def own_jobs_a_second() -> float:
    seconds, _, output = ticklab(f"{SEVEN_TASKS} --format json")
    return float(sum(task["completed"] for task in json.loads(output)["tasks"])) / seconds


growth()
# In turn, so that both meet the same moods of the machine.
rounds = [(own_jobs_a_second(), simso_jobs_a_second()) for _ in range(2 * RUNS + 1)]
own, simso = (statistics.median(rates) for rates in zip(*rounds, strict=True))
ratios = sorted(round(pair[0] / pair[1]) for pair in rounds)
print(f"`ticklab run`: {own:.0f} jobs a CPU second. Times SimSo, round by round: {ratios}.")
print(f"The median is {ratios[RUNS]}. SimSo's jobs a CPU second:\n{simso:.0f}")
