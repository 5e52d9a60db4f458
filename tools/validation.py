"""Writes docs/validation.md: each published figure or conclusion beside ours.

python tools/validation.py [--trainruns DIR] [--out FILE]

DIR holds TrainRuns.jl's trains/, paths/ and running_times.csv, which are not ours to ship.
"""

import argparse
import sys
from pathlib import Path

import validation_coursework
import validation_motion
import validation_motors
import validation_quarry
import validation_regeneration
import validation_stops

from energetics.files.atomic import write_atomic
from energetics.language import using

ROOT = Path(__file__).resolve().parent.parent
OPENING = """# Validation

Each published figure or conclusion stands beside ours, with the difference and its cause. Nothing
was tuned to match. Where the kit and a publication differ in substance, the text says **we
disagree**. Estimated rolling-stock figures and synthetic routes limit what an agreement proves, and
each section says which it uses.

`python tools/validation.py` writes this page; do not edit it by hand.
"""


def page(trainruns: Path) -> str:
    with using("en"):
        sections = [
            OPENING,
            validation_coursework.section(),
            validation_motion.section(trainruns),
            validation_quarry.section(),
            validation_motors.section(),
            validation_regeneration.section(),
            validation_stops.section(),
        ]
    return "\n\n".join(section.strip() for section in sections) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--trainruns", type=Path, default=ROOT.parent / "shared/data/trainruns")
    parser.add_argument("--out", type=Path, default=ROOT / "docs" / "validation.md")
    options = parser.parse_args()
    if not (options.trainruns / "running_times.csv").is_file():
        print(
            f"TrainRuns.jl's sample runs are not in {options.trainruns}, so {options.out.name} is"
            " left as it is. Name their folder with --trainruns.",
            file=sys.stderr,
        )
        return
    print("Wrote", write_atomic(options.out, page(options.trainruns)))


if __name__ == "__main__":
    main()
