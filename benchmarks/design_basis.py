"""A long route in three conditions under directional tables: the code check, its coating, and pf."""

import argparse
import tempfile
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

import bedfast
from benchmarks._command import cold

SECTORS = np.arange(0, 360, 30)
LENGTH = 60.0
# Each command, the checks that it is given, and its target in seconds for 100 sections.
COMMANDS = {
    "code-check": (("f109",), 3),
    "design": (("f109",), 10),
    "run": (("f109", "spectral"), 60),
}


def tables():
    """Waves in two seasons and a tidal current, in 12 sectors at each end of the route."""
    waves, currents = [], []
    for kp, size in ((0, 1.0), (LENGTH, 0.85)):
        for bearing in SECTORS:
            storminess = 0.75 + 0.25 * np.cos(np.radians(bearing - 300))
            stream = 0.5 + 0.5 * abs(np.cos(np.radians(bearing - 30)))
            for years in (1, 10, 100):
                for season, share in (("all", 1.0), ("Apr-Sep", 0.75)):
                    height = size * share * storminess * (6.0 + 0.65 * np.log(years))
                    waves.append((kp, season, bearing, years, height, 4.3 * np.sqrt(height)))
                currents.append((kp, bearing, years, stream * (0.3 + 0.03 * np.log(years)) / size))
    years = "Return period [years]"
    return (
        pd.DataFrame(waves, columns=["KP", "Season", "Direction from [deg]", years, "Hs [m]", "Tp [s]"]),
        pd.DataFrame(currents, columns=["KP", "Direction toward [deg]", years, "Speed [m/s]"]),
    )


def write_study(folder, count, checks):
    """The example's pipe and conditions, on a route of which no two sections are alike."""
    along = np.linspace(0, 1, count)
    depth = np.interp(along, (0, 1), (110, 40)) + 1.5 * np.sin(40 * along)
    route = pd.DataFrame({"kp": LENGTH * along, "depth": depth, "heading": 110 + 30 * np.sin(7 * along)})
    for name, frame in zip(("route", "waves", "currents"), (route, *tables()), strict=True):
        frame.round(4).to_csv(folder / f"{name}.csv", index=False)
    study = tomllib.loads(Path(bedfast.example("gas-export").path).read_text(encoding="utf-8"))
    study |= {"route": {"file": "route.csv"}, "metocean": {"waves": "waves.csv", "current": "currents.csv"}}
    study["checks"] = {name: study["checks"][name] for name in checks}
    del study["conditions"]["operation"]["set"]["checks"]  # the displacement, which has its own benchmark
    path = folder / "study.toml"
    path.write_text(tomli_w.dumps(study), encoding="utf-8")
    return path


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sections", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--commands", nargs="+", choices=COMMANDS, default=list(COMMANDS))
    options = parser.parse_args()
    print(f"| Command | Sections | Time | Processor time | Memory | Target |\n{'| --- ' * 6}|")
    for command in options.commands:
        checks, limit = COMMANDS[command]
        each = limit / 100
        for count in options.sections:
            with tempfile.TemporaryDirectory() as folder:
                jobs = [] if command == "code-check" else ["--jobs", 2]
                cost = cold(command, write_study(Path(folder), count, checks), *jobs)
            met = "met" if cost.seconds < each * count and cost.megabytes < 1000 else "missed"
            print(
                f"| `{command}` | {count:,} | {cost.seconds:.1f} s | {cost.processor_seconds:.1f} s "
                f"| {cost.megabytes:.0f} MB | under {each * count:.0f} s and 1 GB: {met} |",
                flush=True,
            )
            each = cost.seconds / count


if __name__ == "__main__":
    main()
