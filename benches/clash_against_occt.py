"""Hold `steelkern clash` against OpenCASCADE, for agreement and for speed, in one run.

    python clash_against_occt.py STEELKERN PARTS_FOLDER [PAIRS] [SEED]

Needs the package cadquery-ocp-novtk. Places random pairs of the folder's parts so that they overlap,
touch or nearly touch; then times the frame of the examples, repeated to 10,000 parts.
"""

import itertools
import json
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_Ax3, gp_Dir, gp_Pnt, gp_Trsf
from OCP.GProp import GProp_GProps
from OCP.STEPControl import STEPControl_Reader
from OCP.TopLoc import TopLoc_Location

Vector = list[float]
Json = dict[str, Any]
CLEARANCE, CONTACT = 50.0, 0.01
APART = 40_000.0  # between pairs, which is more than any part is long


def cross(a: Vector, b: Vector) -> Vector:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def unit(vector: Vector) -> Vector:
    return [c / math.hypot(*vector) for c in vector]


def turned(point: Vector, x: Vector, y: Vector) -> Vector:
    return [point[0] * a + point[1] * b + point[2] * c for a, b, c in zip(x, y, cross(x, y))]


def place(rng: random.Random, host: Json, guest: Json) -> Json:
    """A frame that brings a corner of the guest's box to the host's box: square to it, or at any angle."""
    square = rng.random() < 0.5
    if square:
        x, y = ([rng.choice((-1.0, 1.0)) * (i == axis) for i in range(3)] for axis in rng.sample(range(3), 2))
    else:
        x = unit([rng.gauss(0, 1) for _ in range(3)])
        y = unit(cross(x, [rng.gauss(0, 1) for _ in range(3)]))
    corners = [turned(list(corner), x, y) for corner in itertools.product(*zip(guest["min_mm"], guest["max_mm"]))]
    target = [rng.uniform(low, high) for low, high in zip(host["min_mm"], host["max_mm"])]
    axis = rng.randrange(3)
    target[axis] = host["max_mm"][axis] + rng.choice((0, 0, rng.uniform(-30, 0), rng.uniform(-5, 30)))
    nearest = min(corners, key=lambda corner: corner[axis])
    return {"origin": [t - c for t, c in zip(target, nearest)], "x_axis": x, "y_axis": y}


def shape(step: Path) -> Any:
    reader = STEPControl_Reader()
    reader.ReadFile(str(step))
    reader.TransferRoots()
    return reader.OneShape()


def moved(solid: Any, part: Json) -> Any:
    x, y, motion = part.get("x_axis", [1, 0, 0]), part.get("y_axis", [0, 1, 0]), gp_Trsf()
    motion.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(*part["origin"]), gp_Dir(*cross(x, y)), gp_Dir(*x)))
    return solid.Moved(TopLoc_Location(motion))


def peer(a: Any, b: Any) -> tuple[float, float]:
    """The distance and the common volume."""
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(BRepAlgoAPI_Common(a, b).Shape(), properties)
    return BRepExtrema_DistShapeShape(a, b).Value(), properties.Mass()


def clash(binary: str, work: Path, parts: list[Json], *flags: str) -> tuple[list[Json], float]:
    (work / "assembly.json").write_text(json.dumps({"parts": parts}))
    start = time.perf_counter()
    command = [binary, "clash", str(work / "assembly.json"), "--json", "--jobs", "1", *flags]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    print(*(line for line in run.stderr.splitlines() if line.startswith("error")), sep="\n", end="")
    return [json.loads(line) for line in run.stdout.splitlines()], time.perf_counter() - start


def shapes(binary: str, work: Path, files: set[str]) -> Json:
    found = {}
    for file in files:
        subprocess.run([binary, "convert", file, "-o", str(work / "part.step")], capture_output=True, check=True)
        found[file] = shape(work / "part.step")
    return found


def agrees(ours: Json, distance: float, volume: float) -> bool:
    kind = ours.get("kind")
    if kind == "penetration":
        return bool(abs(ours["volume_mm3"] - volume) <= 0.01 * volume)
    if kind is None:
        return distance >= CLEARANCE - CONTACT
    return kind != "duplicate" and volume < 1e-3 and abs(ours["distance_mm"] - distance) <= CONTACT


def agreement(binary: str, work: Path, folder: Path, count: int, seed: int) -> int:
    listed = subprocess.run([binary, "info", "--json", str(folder.resolve())], capture_output=True, text=True, check=True)
    infos, rng, pairs = [json.loads(line) for line in listed.stdout.splitlines()], random.Random(seed), []
    for i in range(count):
        host, guest = rng.choice(infos), rng.choice(infos)
        first = {"id": f"a{i}", "file": host["file"], "origin": [0.0, 0.0, 0.0]}
        pairs.append((first, {"id": f"b{i}", "file": guest["file"], **place(rng, host, guest)}))
    spread = [
        part | {"origin": [c + APART * (i // 10**axis % 10) for axis, c in enumerate(part["origin"])]}
        for i, pair in enumerate(pairs)
        for part in pair
    ]
    found = {each["a"]: each for each in clash(binary, work, spread, "--clearance", str(CLEARANCE))[0]}
    solids, kinds, wrong = shapes(binary, work, {part["file"] for part in spread}), Counter[str](), 0
    for a, b in pairs:
        ours, theirs = found.get(a["id"], {}), peer(moved(solids[a["file"]], a), moved(solids[b["file"]], b))
        kinds[ours.get("kind", "apart")] += 1
        if not agrees(ours, *theirs):
            wrong += 1
            print(f"differs: {json.dumps([a, b])}\n  ours {ours}\n  distance and volume {theirs}")
    print(f"{count - wrong} of {count} pairs agree: {dict(kinds)}")
    return wrong


def speed(binary: str, work: Path) -> None:
    example = Path(__file__).resolve().parent.parent / "examples/frame"
    bay = [part | {"file": str(example / part["file"])} for part in json.loads((example / "frame.json").read_text())["parts"]]

    def frame(count: int) -> list[Json]:
        def part(i: int) -> Json:
            own: Json = bay[i % len(bay)]
            row = i // len(bay)
            x, y, z = own["origin"]
            return own | {"id": str(i), "origin": [x + 2210 * (row % 40), y + 3000 * (row // 40), z]}

        return [part(i) for i in range(count)]

    (_, small), (found, large) = clash(binary, work, frame(1000)), clash(binary, work, parts := frame(10_000))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    solids, sample = shapes(binary, work, {part["file"] for part in bay}), random.Random(1).sample(found, 100)
    start = time.perf_counter()
    for each in sample:
        peer(*(moved(solids[part["file"]], part) for part in (parts[int(each["a"])], parts[int(each["b"])])))
    ours, theirs = large / len(found), (time.perf_counter() - start) / len(sample)
    print(f"10,000 parts, {len(found)} pairs: {large:.2f} s, {large / small:.1f} times 1,000 parts, at most {peak:.0f} MB")
    print(f"{ours * 1e3:.3f} ms a pair against OpenCASCADE's {theirs * 1e3:.1f} ms: {theirs / ours:.0f} times as fast")


def main() -> int:
    binary, folder, *numbers = sys.argv[1:]
    count, seed = [*map(int, numbers), *(500, 1)[len(numbers) :]]
    with tempfile.TemporaryDirectory() as work:
        speed(binary, Path(work))
        return int(agreement(binary, Path(work), Path(folder), count, seed) > 0)


if __name__ == "__main__":
    sys.exit(main())
