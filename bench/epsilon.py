"""What a larger epsilon saves the symbolic engine: points, solver calls and time."""
import json

from measure import Front
from setting import Instance, Setting, time_text

EPSILONS = ("0.25", "0.1", "0.05", "0.02", "0")
GOALS = {"mixed16": "0.25", "2d-50": "0.02", "3d-20": "0.05"}
GOAL_SECONDS = 10


def measure(setting: Setting, instance: Instance, epsilon: str) -> list[str]:
    facts = ["", "", ""]

    def read(output: str) -> Front:
        answer = json.loads(output)
        facts[:] = [f"{float(answer['epsilon']):.3g}", str(len(answer["points"])),
                    str(answer["stats"]["solver_calls"])]
        return []

    result = setting.measure(f"{instance.name}, epsilon {epsilon}", setting.qrm(
        "explore", instance.model, "--data", instance.data, "--epsilon", epsilon,
        "--format", "json", read=read))
    if GOALS.get(instance.name) == epsilon and (exact := instance.known_front()):
        setting.judge(f"{instance.name}: epsilon {epsilon} within {GOAL_SECONDS} s, in fewer than "
                      f"{len(exact)} points", f"{time_text(result)}, {facts[1] or 'no'} points",
                      result.finished and result.seconds < GOAL_SECONDS
                      and int(facts[1]) < len(exact))
    return [instance.name, epsilon, *facts, time_text(result)]


def run(setting: Setting) -> None:
    """Takes the instances that have a target, or all if there is none among them."""
    instances = [each for each in setting.instances if each.name in GOALS] or setting.instances
    setting.print_table("Epsilon",
                        ["Instance", "Epsilon", "Proven", "Points", "Solver calls", "Time"],
                        [measure(setting, instance, epsilon) for instance in instances
                         for epsilon in EPSILONS])
