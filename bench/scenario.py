"""A scenario of models/video/mapping.qrml in plain numbers, from which the peers are encoded.

The formulas of components.qrml are worked out here a second time, without qrm, so that agreement
between qrm and a peer also tests how qrm reads the model.
"""
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RATES = (5, 6, 10, 15, 20, 30, 60, 90)
MPIXEL = 1 << 20
RESOLUTIONS = {"FHD": (1920, 1080), "HD+": (1600, 900), "HD": (1280, 720), "qHD": (960, 540),
               "nHD": (640, 360)}
DEFAULT_OFFER = {"bandwidth": 10000, "slots": 4, "comp": 300, "segs": 32}


@dataclass
class Stream:
    column: str
    need: dict[str, int]  # at its lowest rate
    steps: dict[int, int]  # each rate, ascending, with the computation that it adds to the last
    twin: int | None  # the stream before it that it can be swapped with


@dataclass
class Platform:
    offer: dict[str, int]  # without the fields that are unlimited
    twin: int | None


@dataclass
class Scenario:
    streams: list[Stream]
    platforms: list[Platform]


def copies(rows: list[dict[str, Any]],
           defaults: dict[str, int]) -> list[tuple[str, dict[str, Any], int | None]]:
    """The name, the fields and the earlier twin of each element that a table stands for."""
    elements: list[tuple[str, dict[str, Any], int | None]] = []
    latest: dict[str, int] = {}
    for row in rows:
        fields: dict[str, Any] = defaults | row
        name, count = fields.pop("name"), fields.pop("count", 1)
        kind = json.dumps(fields, sort_keys=True)
        for copy in range(1, count + 1):
            elements.append((f"{name}.{copy}" if count > 1 else name, fields, latest.get(kind)))
            latest[kind] = len(elements) - 1
    return elements


def make_stream(name: str, row: dict[str, Any], twin: int | None) -> Stream:
    width, height = RESOLUTIONS[row["source"]]
    target_width, target_height = RESOLUTIONS[row["target"]]
    pixels = width * height * row["rate"]
    rates = [rate for rate in RATES if row["rate"] % rate == 0]
    comp = [(pixels + target_width * target_height * rate + MPIXEL // 2) // MPIXEL
            for rate in rates]
    need = {"bandwidth": -(-pixels * 32 // 10**6), "slots": 1, "comp": comp[0],
            "segs": -(-width // 128)}
    steps = {rate: comp[i] - comp[max(i - 1, 0)] for i, rate in enumerate(rates)}
    return Stream(f"rate[{name}]", need, steps, twin)


def read_scenario(path: Path) -> Scenario:
    data = json.loads(path.read_text(encoding="utf-8"))
    streams = [make_stream(*element) for element in copies(data["streams"], {"priority": 1})]
    platforms = [Platform({field: limit for field, limit in row.items() if limit != "top"}, twin)
                 for _, row, twin in copies(data["platforms"], DEFAULT_OFFER)]
    return Scenario(streams, platforms)
