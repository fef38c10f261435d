import pytest

from benchmarks._climate import joint_record
from benchmarks.worst_storm import write_record


@pytest.fixture(scope="package")
def seas():
    """Twelve years, with directions and a current."""
    return joint_record(12, 3, seed=2)


@pytest.fixture(scope="package")
def record(seas, tmp_path_factory):
    return write_record(seas, tmp_path_factory.mktemp("record") / "record.csv")
