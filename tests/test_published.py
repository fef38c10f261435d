import pytest

from tests.published import subjects


@pytest.mark.parametrize("subject", subjects(), ids=lambda module: module.__name__.rpartition(".")[2])
def test_published_values(subject):
    rows = list(subject.comparisons())
    assert rows
    assert [row for row in rows if row.agrees != (row.disagrees_at is None)] == []
    for row in rows:
        if not row.agrees:
            assert row.ours == pytest.approx(row.disagrees_at, rel=0.03), row
