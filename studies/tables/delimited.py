"""Delimited text as a grid of cells."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from statistics import median_high, median_low

import numpy as np

from ..errors import InputError
from .cells import counted, is_value, split_number
from .grid import Grid, pad
from .header import NO_HEADER, SAMPLE, Header, find_header, is_comment, second_header
from .limits import MAX_COLUMNS, MAX_LINE, check_shape
from .table import Cells, Lines, Rows

SPACES = " "
ONE_COLUMN = "\x1f"
# Fewer lines are read in less time than pandas takes to load.
_WORTH_PANDAS = 2000
# In the order that settles a tie.
DELIMITERS = ("\t", ";", "|", ",", ONE_COLUMN, SPACES)

_STATED = re.compile(r'"?sep=([\t;|,])"?\s*', re.IGNORECASE)
_NDBC_HEADER = re.compile(r"\s*#?\s*YY(?:YY)?\s+MM\s+DD\s", re.IGNORECASE)
_DATE_THEN_CLOCK = re.compile(r"(\d[-/.]\d{1,2}[-/.]\d{1,4}) +(?=\d{1,2}:\d\d)")
_WORD = re.compile(r'"[^"]*"|\S+(?:\s+(?:\[[^\[\]]*\]|\([^\d()][^()]*\)))?')


def read_delimited(text: str, name: str) -> Grid:
    text, rows = _without_markers(text), text.count("\n")
    check_shape(rows, 1, name)
    starts = (match[0] for match in re.finditer(rf"^.{{1,{MAX_LINE}}}", text, re.MULTILINE))
    head = list(islice(filter(_is_filled, starts), SAMPLE))
    if not head:
        raise InputError(f"{name}: the file is empty.")
    stated = _STATED.fullmatch(head[0])
    skipped = int(bool(stated) and len(head) > 1)
    delimiter = stated[1] if stated else _find_delimiter(head)
    sample = [_split(line, delimiter) for line in head[skipped:]]
    # The limits come before any work on every line.
    check_shape(1, max(map(len, sample)), name)
    check_shape(rows, median_high(map(len, sample)), name)
    lines = _lines(text, name)
    # Most lines of a long record begin with a digit. They are data, and need no look of their own.
    filled = np.char.isdigit(lines.astype("U1"))
    others = np.flatnonzero(~filled)
    filled[others] = list(map(_is_filled, lines[others]))
    places = np.flatnonzero(filled)[skipped:]
    header = find_header(sample)
    top, places = lines[places[: header.start]].tolist(), places[header.start :]
    ndbc = any(map(_NDBC_HEADER.match, top))
    unread = _comments(lines, places, np.isin(places, others), top, header, delimiter, name)
    body, numbers, comments = lines[places[~unread]].tolist(), 1 + places[~unread], int(unread.sum())
    if not body:
        return Grid(header, np.empty((0, 0), dtype=object), numbers)
    cut_short = numbers[-1] == len(lines) and _ends_early(body, delimiter)
    notes = (
        [f"Skipped {counted(comments, 'comment or repeated header row')} among the data."] if comments else []
    )
    if delimiter == SPACES and not ndbc:
        cells, header = _read_spaced(body, numbers, header, top, name)
    elif delimiter != SPACES and '"' in text and '"' in "".join(body):
        cells, numbers = _read_quoted(body, numbers, delimiter, name)
    else:
        cells, counts = _read_plain(body, delimiter, name)
        notes += _short_rows(counts, numbers)
    return Grid(header, cells, numbers, tuple(notes), delimiter, cut_short=bool(cut_short))


def whole_text(text: str, name: str) -> Grid:
    """Every filled line as a row. Notes may outnumber the data, so all the lines choose the delimiter."""
    check_shape(text.count("\n"), 1, name)
    lines = _lines(_without_markers(text), name).tolist()
    numbers = 1 + np.flatnonzero([_is_filled(line) and not _STATED.fullmatch(line) for line in lines])
    lines = [lines[number - 1] for number in numbers.tolist()]
    if not lines:
        raise InputError(f"{name}: the file is empty.")
    sample = [line[:2000] for line in lines[:SAMPLE]]
    counts = {d: sum(is_value(cell) for line in sample for cell in _split(line, d)) for d in DELIMITERS[:4]}
    delimiter = max(counts, key=counts.__getitem__)
    if counts[delimiter] < len(sample) and _find_delimiter(sample) == SPACES:
        return Grid(NO_HEADER, _whole_spaced(lines, numbers, name), numbers, delimiter=SPACES)
    cells, numbers = _read_quoted(lines, numbers, delimiter, name)
    return Grid(NO_HEADER, cells, numbers, delimiter=delimiter)


def _whole_spaced(lines: list[str], numbers: Lines, name: str) -> Cells:
    rows = [
        re.split(r"\s{2,}", line.strip()) if "  " in line.strip() else _split(line, SPACES) for line in lines
    ]
    data = [index for index, row in enumerate(rows) if 2 * sum(map(is_value, row)) >= len(row) > 1]
    if data:
        _check_counts(np.array([len(rows[index]) for index in data]), numbers[data], name)
    return pad(rows, name)


def _without_markers(text: str) -> str:
    return text.replace("\ufeff", "").replace("\x1a", "")


def _lines(text: str, name: str) -> Cells:
    lines = text.split("\n")
    if max(map(len, lines)) > MAX_LINE:
        number = next(n for n, line in enumerate(lines, 1) if len(line) > MAX_LINE)
        raise InputError(f"{name}, line {number}: the line is over the limit of {MAX_LINE:,} characters.")
    return np.array(lines, dtype=object)


def _ends_early(body: list[str], delimiter: str) -> bool:
    """Whether the last line has fewer cells than the one before, or is narrower than lines of one width."""
    if len(body) < 2:
        return False
    widths = set(map(len, body[-SAMPLE:-1]))
    narrower = len(body) >= SAMPLE and len(widths) == 1 and len(body[-1]) < min(widths)
    return narrower or len(_split(body[-1], delimiter)) < len(_split(body[-2], delimiter))


def _is_filled(line: str) -> bool:
    return bool(line.strip().strip(',;|" \t'))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        words = _WORD.findall(_DATE_THEN_CLOCK.sub(r"\1T", re.sub(r"^\s*([#%])\s+", r"\1", line)))
        return [word.strip('"') for word in words] or [""]
    if '"' not in line:
        return line.split(delimiter, MAX_COLUMNS)
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _find_delimiter(sample: list[str]) -> str:
    """The delimiter that puts the most digits into cells that are numbers or dates."""
    plain = [line[:2000] for line in sample if not is_comment(line)] or [line[:2000] for line in sample]
    data = [line for line in plain if re.search(r"\d", line)] or plain
    data = data[len(data) // 2 :][-25:]

    def score(delimiter: str) -> int:
        rows = [_split(line, delimiter) for line in data]
        if delimiter == ONE_COLUMN:
            rows = [row for row in rows if split_number(row[0]) and not re.search(r"\d \d", row[0])] or [[]]
        elif median_high(map(len, rows)) < 2:
            return -1
        return median_low(sum(sum(map(str.isdigit, c)) for c in row if is_value(c)) for row in rows)

    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS}
    best = [delimiter for delimiter in DELIMITERS if scores[delimiter] == max(scores.values())]
    if best[0] == SPACES:
        # Spaces can win by finding numbers in remarks or labels, but then the rows do not line up.
        rows = [*plain[:1], *data] if len(plain) == len(sample) else data
        even = (d for d in (SPACES, *DELIMITERS[:4]) if len({len(_split(row, d)) for row in rows}) == 1)
        return next((delimiter for delimiter in even if scores[delimiter] > 0), SPACES)
    if best[0] != "," or len(best) == 1:
        return best[0]
    # 4,03 is two columns only under two names, or when the first is a year.
    labels = [line for line in sample if not any(map(is_value, _split(line, ",")))]
    if labels and not is_comment(labels[-1]):
        return "," if any(len(_split(line, ",")) > 1 for line in labels[-2:]) else best[1]
    return "," if all(re.match(r"\s*[12]\d{3},|.*[,.].*[,.]", line) for line in data) else best[1]


def _comments(
    lines: Cells, places: Lines, doubtful: Rows, top: list[str], header: Header, delimiter: str, name: str
) -> Rows:
    """Which of the lines at `places` are comments or repeat the header. Only the `doubtful` can be others."""
    body, repeats = lines[places], set(top[-2:])
    unread = np.zeros(len(body), dtype=bool)
    for line in repeats:
        unread |= body == line
    if header.units:
        for index in 1 + np.flatnonzero(body[:-1] == top[-2]):
            if doubtful[index] and body[index].split() != top[-1].split():
                raise second_header(name, places[index] + 1)
    texts = body[doubtful].tolist()
    if header.may_be_in("\n".join(texts)):
        for place, line in zip(places[doubtful].tolist(), texts, strict=True):
            if header.mention.search(line) and header.is_contradicted_by(_split(line, delimiter)):
                raise second_header(name, place + 1)
    unread[doubtful] |= np.array(list(map(is_comment, texts)), dtype=bool)
    return unread


def _short_rows(counts: Lines, numbers: Lines) -> list[str]:
    """A run of short rows lacks its last columns. One alone may lack any, which shifts the rest."""
    lone = 1 + np.flatnonzero(counts[1:-1] < np.minimum(counts[:-2], counts[2:]))
    if not lone.size:
        return []
    return [
        f"Line {numbers[lone[0]]} has fewer cells than the rows on either side ({counted(lone.size, 'row')} "
        "in all). The missing cells were taken to be the last."
    ]


def _read_plain(body: list[str], delimiter: str, name: str, *, quoted: bool = False) -> tuple[Cells, Lines]:
    """The cells, and how many each row has."""
    import pandas as pd

    data = "\n".join(body).encode(errors="replace")
    counts = _count_cells(data, delimiter)
    width = int(counts.max())
    check_shape(len(body), width, name)
    # pandas looks up each text to store it once, which is slow for a column of times, where none repeats.
    is_even = not quoted and delimiter != SPACES and counts.min() == width > 1
    apart = int(is_even and len({line.partition(delimiter)[0] for line in body[:SAMPLE]}) == SAMPLE)
    try:
        frame = pd.read_csv(
            io.BytesIO(data),
            sep=r"\s+" if delimiter == SPACES else delimiter,
            names=range(width),
            usecols=range(1, width) if apart else None,
            header=None,
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=quoted,
            quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        )
    except ValueError as error:
        raise InputError(f"{name}: the rows cannot be read as a table ({error}).") from None
    cells = np.asarray(frame.to_numpy(dtype=object))
    if apart:
        firsts = np.array([line.partition(delimiter)[0] for line in body], dtype=object)
        cells = np.vstack([firsts, cells.T]).T
    return cells, counts


def _count_cells(data: bytes, delimiter: str) -> Lines:
    characters = np.frombuffer(data, np.uint8)
    if delimiter == SPACES:
        marks = characters > ord(SPACES)
        marks[1:] &= ~marks[:-1]  # the first character of each word
    else:
        marks = characters == ord(delimiter)
    ends = np.append(np.flatnonzero(characters == ord("\n")), len(data))
    return np.diff(np.searchsorted(np.flatnonzero(marks), ends), prepend=0) + (delimiter != SPACES)


def _read_quoted(body: list[str], numbers: Lines, delimiter: str, name: str) -> tuple[Cells, Lines]:
    """A quoted cell may hold the delimiter or run over several lines. Only then are lines counted singly."""
    if len(body) > _WORTH_PANDAS:
        with suppress(InputError):
            cells, _ = _read_plain(body, delimiter, name, quoted=True)
            if len(cells) == len(body):
                return cells, numbers
    reader = csv.reader([*(line + "\n" for line in body), "end"], delimiter=delimiter, skipinitialspace=True)
    rows, starts = [], [0]
    try:
        for row in reader:
            rows.append(row)
            starts.append(reader.line_num)
    except csv.Error:
        starts.append(len(body) + 1)
    if starts[-2] < len(body):
        raise InputError(f"{name}, line {numbers[starts[-2]]}: a quotation mark is never closed. Close it.")
    return pad(rows[:-1], name), numbers[starts[:-2]]


def _read_spaced(
    body: list[str], numbers: Lines, header: Header, top: list[str], name: str
) -> tuple[Cells, Header]:
    """Spaces mark no empty cell, so a short row or a name of two words would shift the columns unseen."""
    if any(mark in line for line in body[:SAMPLE] for mark in '"[('):
        cells = pad([_split(line, SPACES) for line in body], name)
    else:
        joined = len(header.cells) != len(body[0].split()) and _DATE_THEN_CLOCK.search(body[0])
        lines = [_DATE_THEN_CLOCK.sub(r"\1T", line) for line in body] if joined else body
        cells, _ = _read_plain(lines, SPACES, name)
    usual = _check_counts((cells != "").sum(axis=1), numbers, name)
    if len(header.cells) not in (0, usual):
        aligned = re.split(r"\s{2,}|\t", top[-2 if header.units else -1].strip("#% \t"))
        header = replace(header, cells=aligned if len(aligned) == usual else ())
    if len(header.units) not in (0, usual):
        raise InputError(f"{name}: the row of units does not have one for each column. Write - for none.")
    return cells, header


def _check_counts(counts: Lines, numbers: Lines, name: str) -> int:
    usual: int = median_high(counts[:SAMPLE].tolist())
    if (counts != usual).any():
        row = int((counts != usual).argmax())
        raise InputError(
            f"{name}, line {numbers[row]}: the row has {counts[row]} cells where others have {usual}, and "
            "spaces do not show which is which. Write NaN for a missing value, or separate cells with commas."
        )
    return usual
