"""A record and its fit as JSON fields."""

from dataclasses import asdict
from typing import Any

import numpy as np

from .....reliability.extremes.tail import Tail
from ...records import Record
from ..analysis import Analysis
from ..stated import Stated


def tail_fields(tail: Tail) -> dict[str, Any]:
    parameters = {"location": tail.location, "scale": tail.scale, "shape": tail.shape}
    return {"distribution": tail.family.name, "parameters": parameters, "rate": tail.rate}


def analysis_fields(analysis: Analysis) -> dict[str, Any]:
    events, (statistic, p_value) = analysis.events, analysis.goodness
    trend = analysis.trend
    return {
        "record": _record_fields(analysis),
        "events": len(events.indices),
        "threshold": events.threshold,
        "separation": events.separation,
        "fit": {
            "estimator": analysis.estimator,
            "interval": analysis.interval,
            "ran_away": analysis.fit.ran_away,
            "irregular": analysis.fit.irregular,
            "anderson_darling": statistic,
            "p_value": p_value,
        },
        "trend": trend and {"slope": trend.slope, "p_value": trend.p_value, "years": trend.years},
        "stability": [
            {
                "threshold": trial.threshold,
                "events": trial.events,
                "shape": {"value": trial.shape[0], "interval": trial.shape[1:]},
                "level": {"value": trial.level[0], "interval": trial.level[1:]},
            }
            for trial in analysis.stability
        ],
    }


def stated_fields(stated: Stated) -> dict[str, Any]:
    record = {"rows": len(stated.values), "observed_years": None, "maximum": None, "notes": stated.notes}
    classes = zip(stated.years, stated.values, stated.fitted, strict=True)
    return {
        "record": {"files": [stated.name], **record},
        "events": None,
        "misfit": [{"years": years, "stated": value, "fitted": fitted} for years, value, fitted in classes],
    }


def _record_fields(analysis: Analysis) -> dict[str, Any]:
    record, events = analysis.record, analysis.events
    treatments = events.treatments or ("used",) * len(events.years)
    return {
        "files": record.files,
        "columns": record.columns,
        "rows": len(record.values),
        "observed_years": record.observed_years,
        "maximum": record.values.max(),
        "start": _time(record, 0),
        "end": _time(record, -1),
        "step": None if record.maxima else record.series.step,
        "coverage": [
            {"year": year.year, "share": year.coverage, "used": treatment.startswith("used")}
            for year, treatment in zip(events.years, treatments, strict=True)
        ],
        "dropped": [asdict(item) for item in record.dropped],
        "notes": record.notes,
    }


def _time(record: Record, index: int) -> str | None:
    return None if np.isnat(record.times[index]) else str(record.times[index])
