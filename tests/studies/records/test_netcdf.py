"""NetCDF files, written here in the conventions of ERA5, Copernicus Marine and CDIP."""

import sys
import tracemalloc

import netCDF4
import numpy as np
import pytest
import xarray as xr

import bedfast
from bedfast.studies.errors import InputError
from bedfast.studies.metocean.records import Layout, read_record
from tests.support import cli, formula_study

from .sea import DIRECTIONS, HEIGHTS, PERIODS, TIMES, assert_is_the_sea, warnings_of

LATITUDES, LONGITUDES = [55.0, 54.75, 54.5], [359.0, 359.25, 359.5, 359.75]
SITE = [54.76, -0.52]
EVERY_ROW = {"threshold": 1.0, "separation": 0, "distribution": "exponential"}


def read(*sources, role=None, **layout):
    return read_record(sources, Layout(**layout), role=role)


def saved(dataset, path, **options):
    dataset.to_netcdf(path, **options)
    return path


def era5(time="time"):
    """The sea is at 54.75°N 0.5°W. Other points have half its height, and the one to the west is land."""
    share = np.full((3, 4), 0.5)
    share[1, 1:3], share[::2, 1], share[:, 0] = (np.nan, 1), np.nan, np.nan
    axes = (time, "latitude", "longitude")

    def field(values, name, units, factor=share / share):
        return axes, values[:, None, None] * factor, {"long_name": name, "units": units}

    variables = {
        "shts": field(0.3 * HEIGHTS, "Significant height of total swell", "m"),
        "tp": field(0 * HEIGHTS + 0.001, "Total precipitation", "m"),
        "swh": field(HEIGHTS, "Significant height of combined wind waves and swell", "m", share),
        "mwp": field(PERIODS / 1.107, "Mean wave period", "s"),
        "pp1d": field(PERIODS, "Peak wave period", "s"),
        "mwd": field(DIRECTIONS, "Mean wave direction", "Degree true"),
    }
    return xr.Dataset(variables, {time: TIMES.to_numpy("M8[ns]"), axes[1]: LATITUDES, axes[2]: LONGITUDES})


def packed(dataset):
    packing = {"dtype": "int16", "_FillValue": -32767}
    return {
        name: packing | {"scale_factor": float(each.max()) / 60_000, "add_offset": float(each.max()) / 2}
        for name, each in dataset.data_vars.items()
    } | {"time": {"units": "hours since 1900-01-01 00:00:00.0", "dtype": "int32"}}


def test_era5_packed_in_the_classic_format(tmp_path):
    path = saved(era5(), tmp_path / "era5.nc", format="NETCDF3_64BIT", encoding=packed(era5()))
    record = read(path, at=SITE)
    assert_is_the_sea(record)
    assert "54.75°N 0.5°W, 1.7 km away" in record.notes[0] and warnings_of(record) == ""


def test_era5_as_delivered_today_in_a_file_for_each_variable_and_span(tmp_path):
    dataset = era5("valid_time").assign_coords(number=0, expver=("valid_time", ["0001"] * len(TIMES)))
    for name in ("swh", "pp1d", "mwd"):
        for index, rows in enumerate((slice(50), slice(50, None))):
            saved(dataset[[name]].isel(valid_time=rows), tmp_path / f"{name}{index}.nc")
    assert_is_the_sea(read(tmp_path, at=SITE))


def test_era5s_final_and_preliminary_values_are_one_series(tmp_path):
    final = xr.DataArray(np.arange(len(TIMES)) < 100, dims="time")
    dataset = xr.concat([era5().where(final), era5().where(~final)], "expver").assign_coords(expver=[1, 5])
    assert_is_the_sea(read(saved(dataset, tmp_path / "era5.nc"), at=SITE))


def test_era5s_mean_period_is_the_energy_period():
    record = read(era5().drop_vars("pp1d"), at=SITE)
    assert_is_the_sea(record)
    assert "--period-kind" in warnings_of(record)


def test_a_position_on_land_takes_the_nearest_sea_point_with_a_warning(tmp_path):
    record = read(saved(era5(), tmp_path / "era5.nc"), at=[54.75, -0.76])
    assert_is_the_sea(record)
    assert "as on land" in warnings_of(record)


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({}, "12 points, from 54.5°N 1°W to 55°N 0.25°W. Choose one with --at"),
        ({"at": SITE[::-1]}, "km away.*latitude first"),
        ({"at": SITE, "column": "hs"}, "there is no column 'hs'"),
    ],
)
def test_a_grid_says_what_it_holds(layout, message):
    with pytest.raises(InputError, match=message):
        read(era5(), **layout)


def test_a_curvilinear_grid():
    dataset = era5().rename(latitude="y", longitude="x")
    latitudes, longitudes = xr.broadcast(dataset.y, dataset.x)
    dataset = dataset.assign_coords(lat=latitudes, lon=longitudes).drop_vars(["x", "y"])
    assert_is_the_sea(read(dataset, at=SITE))


def test_only_the_wanted_point_is_loaded(tmp_path):
    with netCDF4.Dataset(tmp_path / "wide.nc", "w") as file:
        for name, values in (("time", 3 * np.arange(len(TIMES))), ("lat", range(90)), ("lon", range(360))):
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", name)[:] = values
        file["time"].units = "hours since 2011-01-01"
        heights = file.createVariable("hs", "f4", ("time", "lat", "lon"), chunksizes=(len(TIMES), 2, 2))
        heights[:, 50, 7] = HEIGHTS
    read(tmp_path / "wide.nc", at=[50, 7])
    tracemalloc.start()
    record = read(tmp_path / "wide.nc", at=[50, 7.6])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_is_the_sea(record, periods=False, directions=False)
    assert peak < 0.25 * 4 * len(TIMES) * 90 * 360


def copernicus_buoy(path):
    """Waves are at the first depth and the current at the others. Every tenth height is flagged as bad."""
    with netCDF4.Dataset(path, "w", format="NETCDF4_CLASSIC") as file:
        for name, size in {
            "TIME": len(TIMES),
            "DEPTH": 3,
            "LATITUDE": len(TIMES),
            "LONGITUDE": len(TIMES),
        }.items():
            file.createDimension(name, size)
        file.createVariable("TIME", "f8", "TIME")[:] = 22280 + np.arange(len(TIMES)) / 8
        file["TIME"].units = "days since 1950-01-01T00:00:00Z"
        file.createVariable("LATITUDE", "f4", "LATITUDE")[:] = 52
        file.createVariable("LONGITUDE", "f4", "LONGITUDE")[:] = 3
        file.createVariable("DEPH", "f4", ("TIME", "DEPTH"))[:] = np.tile([0, 5, 20], (len(TIMES), 1))
        bad = np.arange(len(TIMES)) % 10 == 9
        for name, values, units, depths in (
            ("VAVH", 0.95 * HEIGHTS, "m", [0]),
            ("VHM0", np.where(bad, 19, HEIGHTS), "m", [0]),
            ("VTPK", PERIODS, "s", [0]),
            ("VMDR", DIRECTIONS, "degree", [0]),
            ("HCSP", HEIGHTS / 10, "m s-1", [1, 2]),
        ):
            variable = file.createVariable(name, "i4", ("TIME", "DEPTH"), fill_value=-2147483647)
            variable.setncatts({"units": units, "scale_factor": 0.001, "add_offset": 0.0})
            flags = file.createVariable(f"{name}_QC", "i1", ("TIME", "DEPTH"), fill_value=-127)
            flags.flag_values = np.array([0, 1, 2, 3, 4, 9], "i1")
            flags.flag_meanings = (
                "no_qc_performed good_data probably_good_data bad_data_that_are_potentially_correctable "
                "bad_data missing_value"
            )
            for depth in depths:
                variable[:, depth] = values * max(depth, 1)
                flags[:, depth] = np.where(bad & (name == "VHM0"), 4, 1)
    return path, ~bad


def test_copernicus_flags_are_applied_and_can_be_overruled(tmp_path):
    path, good = copernicus_buoy(tmp_path / "buoy.nc")
    record = read(path)
    assert_is_the_sea(record, good)
    assert [(item.reason, item.rows) for item in record.dropped] == [("a bad quality flag", 16)]
    assert "up to 19 (bad_data)" in warnings_of(record)
    assert read(path, where="VHM0_QC=1,4").values.max() == 19
    assert_is_the_sea(read(path, where="VHM0_QC=good_data"), good)


def test_a_current_at_several_depths_needs_one_chosen(tmp_path):
    path, _ = copernicus_buoy(tmp_path / "buoy.nc")
    with pytest.raises(InputError, match="--where DEPH=5"):
        read(path, role="current")
    assert read(path, role="current", where="DEPH=20").values == pytest.approx(HEIGHTS / 5)


def test_cdip_has_several_clocks_and_one_flag_for_the_waves(tmp_path):
    seconds, flags = TIMES.to_numpy("M8[s]").astype("i4"), np.ones(len(TIMES), "i1")
    flags[5], flags[6], flags[7] = 4, 3, 2
    epoch = {"units": "seconds since 1970-01-01 00:00:00 UTC"}
    meanings = {
        "flag_values": [1, 2, 3, 4, 9],
        "flag_meanings": "good not_evaluated questionable bad missing",
    }
    reasons = {"flag_values": [0, 1], "flag_meanings": "unspecified sensor_issues"}
    variables = {
        "sstSeaSurfaceTemperature": ("sstTime", [11.0, 12.0], {"units": "Celsius"}),
        "waveTimeBounds": (("waveTime", "metaBoundsCount"), seconds[:, None] + [0, 1800], epoch),
        "waveFlagPrimary": ("waveTime", flags, meanings | {"long_name": "primary wave QC flag"}),
        "waveFlagSecondary": ("waveTime", 0 * flags, reasons | {"long_name": "secondary wave QC flag"}),
        "waveHs": ("waveTime", HEIGHTS.astype("f4"), {"units": "meter", "valid_min": 0.0, "valid_max": 20.0}),
        "waveTa": ("waveTime", PERIODS / 1.3, {"units": "second"}),
        "waveTp": ("waveTime", PERIODS, {"units": "second"}),
        "waveMeanDirection": (("waveTime", "waveFrequency"), np.ones((len(TIMES), 4)), {"units": "degreeT"}),
        "waveDp": ("waveTime", DIRECTIONS, {"units": "degreeT"}),
        "gpsLatitude": ("gpsTime", [33.2, 33.2], {"units": "degree_north"}),
        "gpsLongitude": ("gpsTime", [-119.9, -119.9], {"units": "degree_east"}),
    }
    clocks = {"sstTime": seconds[:2], "gpsTime": seconds[:2], "waveTime": seconds}
    dataset = xr.Dataset(variables, {name: (name, each, epoch) for name, each in clocks.items()})
    record = read(saved(dataset, tmp_path / "067p1.nc"))
    assert_is_the_sea(record, flags < 3)
    assert warnings_of(record) == ""


def test_stations_are_chosen_by_name_or_position_and_units_are_converted(tmp_path):
    named = {"standard_name": "sea_surface_wave_significant_height", "units": "ft"}
    dataset = xr.Dataset(
        {"var7": (("station", "time"), np.outer([2, 1], HEIGHTS / 0.3048), named)},
        {
            "time": TIMES,
            "station": ["Outer", "Inner"],
            "lat": ("station", [50, 51]),
            "lon": ("station", [2, 2]),
        },
    )
    path = saved(dataset, tmp_path / "points.nc")
    for layout in ({"where": "station=Inner"}, {"at": [51, 2]}):
        assert_is_the_sea(read(path, **layout), periods=False, directions=False)


@pytest.mark.parametrize("calendar", ["noleap", "360_day"])
def test_a_models_calendar_keeps_every_row(tmp_path, calendar):
    days = ("time", np.arange(len(TIMES)), {"units": "days since 2012-01-01", "calendar": calendar})
    record = read(saved(xr.Dataset({"hs": ("time", HEIGHTS)}, {"time": days}), tmp_path / "model.nc"))
    assert record.values == pytest.approx(HEIGHTS) and record.when(0) == "2012-01-01 00:00"


def test_the_command_python_and_a_study_give_one_fit(tmp_path):
    path = saved(era5(), tmp_path / "era5.nc")
    scale = (HEIGHTS[HEIGHTS > 1] - 1).mean()
    flags = [word for name, value in EVERY_ROW.items() for word in (f"--{name}", value)]
    results = [cli("extremes", path, "--at", *SITE, *flags, "--samples", 20, "--json").json]
    for source, at in ((era5(), SITE), (era5().swh, SITE), (era5().swh[:, 1, 2], None)):
        results.append(bedfast.extremes(source, at=at, samples=20, **EVERY_ROW).to_dict())
    assert [result["parameters"]["scale"] for result in results] == pytest.approx([scale] * 4, rel=1e-4)
    study = bedfast.load(formula_study("9 - H", H={"record": str(path), "at": SITE, **EVERY_ROW}))
    assert study.inputs["H"].evidence.tail.scale == pytest.approx(scale, rel=1e-4)


@pytest.mark.parametrize("module", ["xarray", "netCDF4"])
def test_without_the_extra_the_error_says_how_to_install_it(tmp_path, monkeypatch, module):
    path = saved(era5(), tmp_path / "era5.nc")
    monkeypatch.setitem(sys.modules, module, None)
    finished = cli("extremes", path)
    assert finished.status == 2 and "pip install" in finished.err and "[netcdf]" in finished.err


def test_a_file_that_was_cut_short_is_refused(tmp_path):
    path = saved(era5(), tmp_path / "era5.nc")
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(InputError, match="cannot be read"):
        read(path, at=SITE)


def test_a_classic_file_that_was_cut_short_is_refused(tmp_path):
    path = saved(era5(), tmp_path / "era5.nc", format="NETCDF3_64BIT")
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match="cut short"):
        read(path, at=SITE)
