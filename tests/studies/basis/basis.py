"""A small design basis, and the same pipe with one sea state written in."""

import numpy as np

import bedfast

YEARS = (1, 10, 100)
# By where the waves come from, and by where the current flows toward.
WAVE_SIZES = {0: 1.0, 90: 0.55, 180: 0.7, 270: 0.9}
CURRENT_SIZES = {0: 0.5, 90: 1.0, 180: 0.6, 270: 0.8}
HEIGHT, PERIOD, SPEED = "waves.significant_height", "waves.peak_period", "current.speed"
CONCRETE = "pipe.layers.concrete.thickness"


def height(years, size=1.0):
    return size * (5 + 0.55 * np.log(years))


def period(significant_height):
    return 4.4 * np.sqrt(significant_height)


def speed(years, size=1.0):
    return size * (0.35 + 0.03 * np.log(years))


def write(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n", encoding="utf-8")
    return str(path)


def wave_table(folder, sectors=WAVE_SIZES, seasons=None, kps=None, name="waves.csv"):
    """Each of the three gives a factor on the heights."""
    rows = [
        (kp, season, sector, years, hs := height(years, by_kp * by_season * by_sector), period(hs))
        for kp, by_kp in (kps or {0: 1.0}).items()
        for season, by_season in (seasons or {"all": 1.0}).items()
        for sector, by_sector in sectors.items()
        for years in YEARS
    ]
    return write(folder / name, "KP,Season,Direction from [deg],Return period [years],Hs [m],Tp [s]", rows)


def current_table(folder, sectors=CURRENT_SIZES):
    rows = [(sector, years, speed(years, size)) for sector, size in sectors.items() for years in YEARS]
    return write(folder / "current.csv", "Direction toward [deg],Return period [years],Speed [m/s]", rows)


def pipe(**tables):
    """With no waves or current."""
    return {
        "pipe": {
            "outer_diameter": 0.5,
            "contents_density": 100,
            "heading": 70,
            "layers": [
                {"name": "steel", "thickness": 0.017, "density": 7850},
                {"name": "concrete", "thickness": 0.07, "density": 3040},
            ],
        },
        "site": {"depth": 55},
        "waves": {"spreading": 4},
        "seabed": {"friction": 0.6, "unit_weight": 9500, "passive_resistance": "sand"},
        "checks": {"f109": {"safety_class": "normal", "soil": "sand"}},
        **tables,
    }


def basis(folder, **tables):
    return pipe(metocean={"waves": wave_table(folder), "current": current_table(folder)}, **tables)


def written_in(significant_height, current=0.0, overrides=None):
    """The calculation sheet of `pipe` under one sea state, square on unless `overrides` say otherwise."""
    sea = {
        HEIGHT: float(significant_height),
        PERIOD: float(period(significant_height)),
        SPEED: float(current),
    }
    return bedfast.evaluate(pipe(), overrides={**sea, **(overrides or {})}).checks["f109"]
