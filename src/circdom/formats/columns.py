"""Working out, from the top of a table, which columns hold the graphs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.cells import SEPARATORS, Record, is_graph, records
from circdom.formats.decoding import REMARK
from circdom.formats.grid import MISSING, counts_up
from circdom.formats.signature import SIGNATURE

_ROLES = {
    "signature": "signature|graph|circulant|сигнатура",
    "n": "n|order|(numberof|num|n)?(nodes|vertices)(count)?|(node|vertex)count",
    "jumps": "jumps?|steps?|generators?|gens|(gen|generating|connection)set|offsets|chords|s",
    "jump": "((jump|step|generator|gen|offset|chord)s?|s|j|g)[0-9]+",
    "directed": "directed",
    "radius": "radius",
    "total": "total",
    "name": "name|id|label",
}
_FLAGS = "--n-column and --jumps-column"


@dataclass(frozen=True)
class Wanted:
    """The columns that the user names, by heading or by number from 1."""

    n: str | None = None
    jumps: Sequence[str] = ()
    signature: str | None = None
    order: int | None = None  # n for every row, in a table of jumps alone


@dataclass
class Columns:
    separator: str
    first_line: int = 0
    headings: list[list[str]] = field(default_factory=list)
    has_signatures: bool = False
    jumps: list[int] = field(default_factory=list)
    width: int = 0
    indexed: bool = False  # a table with no headings, whose first column numbers the rows
    roles: dict[str, int] = field(default_factory=dict)

    def described(self, order: int | None) -> str:
        if self.has_signatures:
            return "a signature in each row"
        if not self.jumps:
            return f"rows of {'an index, ' * self.indexed}{'' if order else 'n and '}jumps"
        found = [
            f"{role} in column {i + 1}" for role, i in self.roles.items() if role[:4] != "jump"
        ]
        return ", ".join([*found, f"jumps in {', '.join(str(i + 1) for i in self.jumps)}"])


def key(heading: str) -> str:
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\w) *\(.*\)", "", heading)).lower()


def _role(heading: str) -> str | None:
    return next((role for role, names in _ROLES.items() if re.fullmatch(names, key(heading))), None)


def _numeric(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+±'\[{(]*[0-9][-+±0-9.,; \])}]*([eE]\+[0-9]+)?", cell))


def _is_data(record: Record) -> bool:
    cells = [cell for cell in record.cells if not MISSING.fullmatch(cell)]
    return any(map(is_graph, cells)) or 2 * sum(map(_numeric, cells)) >= max(3, len(cells))


def _may_be_named(cells: list[str]) -> bool:
    """Whether a line that starts like a comment could be a row with a name such as #1."""
    return len(cells[0].split()) == 1 < len(cells[0]) and any(
        _numeric(c) or is_graph(c) for c in cells[1:]
    )


def _uncommented(sample: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """NumPy writes the header as a comment: the last above the rows, and as wide as they are."""
    first = next((i for i, (_, line) in enumerate(sample) if not REMARK.match(line)), 0)
    if not first or not re.match(r"\W*[0-9]", sample[first][1]):
        return sample
    number, text = sample[first - 1][0], sample[first - 1][1].lstrip("#%/ ")
    for separator in SEPARATORS:
        pair = list(records([(number, text), sample[first]], separator))
        if len(pair) == 2 and len(pair[0].cells) > 1 and not any(map(_numeric, pair[0].cells)):
            roles = [role for cell in pair[0].cells if (role := _role(cell))]
            as_wide = len(pair[0].cells) == len(pair[1].cells) and (separator != " " or roles)
            if as_wide or (len(roles) == len(pair[0].cells) and len(set(roles)) > 1):
                return [(number, text), *sample[first:]]
    return sample


def detect(sample: list[tuple[int, str]], wanted: Wanted, jumps_added: bool) -> Columns:
    """Try each separator, and keep the reading that finds the most headings and numbers."""
    sample = _uncommented(sample)
    readings = [
        (separator, list(records(sample, separator, _may_be_named))) for separator in SEPARATORS
    ]
    named = {key(name) for name in (wanted.n, wanted.signature, *wanted.jumps) if name}

    def known(record: Record) -> int:
        if _is_data(record) or any(map(_numeric, record.cells[:1])):
            return 0
        return sum(3 * (key(cell) in named) + bool(_role(cell)) for cell in record.cells)

    def header_of(separator: str, rows: list[Record]) -> Record | None:
        top = rows[: next((i for i, row in enumerate(rows) if _is_data(row)), len(rows))]
        if separator == " ":  # a title has words too, but is not as wide as the table
            widths = [len(row.cells) for row in rows[len(top) : len(top) + 1]]
            top = [row for row in top if known(row) > 1 or [len(row.cells)] == widths]
        best = max(reversed(top), key=known, default=None)
        return best if best and known(best) else None

    def quality(reading: tuple[str, list[Record]]) -> tuple[int, ...]:
        header = header_of(*reading)
        return (
            known(header) if header else 0,
            sum(map(_is_data, reading[1])),
            sum(bool(SIGNATURE.fullmatch(cell)) for row in reading[1] for cell in row.cells),
            -SEPARATORS.index(reading[0]),
        )

    separator, rows = max(readings, key=quality)
    if not rows:
        raise InputError("it holds no rows")
    header = header_of(separator, rows)
    if header is rows[-1]:
        raise InputError("it holds a header, but no rows")
    if header is None and not (rows := [row for row in rows if not REMARK.match(row.text)]):
        raise InputError("it holds no rows")
    below = [row.cells for row in rows if header and row.line > header.line]
    if (
        header
        and len(below) > 1
        and counts_up([cells[0] for cells in below])
        and min(map(len, below)) > len(header.cells)
    ):
        header = header._replace(
            cells=["", *header.cells]
        )  # R and pandas leave out the index's heading
    data = [row for row in rows if _is_data(row)]
    roles = [_role(cell) for cell in header.cells] if header else []
    # A name such as G(1) is no signature, where the graph has columns of its own.
    own_columns = bool({"jump", "jumps"} & set(roles)) and ("n" in roles or wanted.order)
    cells = (
        c
        for row in data
        for c, role in zip_longest(row.cells, roles)
        if c and (not own_columns or role in ("signature", "jumps"))
    )
    columns = Columns(separator, has_signatures=any(map(is_graph, cells)))
    _find_start(columns, rows, header)
    _assign(columns, header.cells if header else [], wanted)
    if wanted.order and (columns.has_signatures or "n" in columns.roles):
        raise InputError("its rows give n themselves, so leave out --n")
    if (
        not header
        and not columns.has_signatures
        and not (wanted.n or wanted.jumps or wanted.signature)
    ):
        _read_bare(columns, [row for row in rows if row.line >= columns.first_line], wanted)
    if columns.has_signatures or "signature" in columns.roles:
        columns.has_signatures = True
    elif ("n" in columns.roles or wanted.order) and columns.jumps:
        if header and not wanted.jumps and not jumps_added:
            _refuse_implied_jump(columns, header, data)
    elif header or wanted.n or wanted.jumps or _unknown_header(columns, data):
        found = quoted(", ".join(header.cells if header else next(reversed(columns.headings), [])))
        flags = "--n-column, or --n for all rows" if columns.jumps else _FLAGS
        raise InputError(
            f"cannot tell which of the columns {found} hold n and the jumps; give {flags}"
        )
    return columns


def _read_bare(columns: Columns, rows: list[Record], wanted: Wanted) -> None:
    """Rows of numbers with no headings, but perhaps those that pandas makes up."""
    top = rows[0].cells if rows else []
    if len(rows) > 1 and (
        counts_up(top[1:], [0]) if top[:1] == [""] else len(top) > 1 and counts_up(top, [0])
    ):
        columns.first_line, columns.indexed, rows = rows[0].line + 1, not top[0], rows[1:]
    elif all(len(row.cells) > 1 for row in rows):  # neither n nor a jump is ever 0
        columns.indexed = counts_up([row.cells[0] for row in rows], [0])
    numbers = [
        [
            abs(int(x))
            for x in re.findall(
                r"(?<![.+0-9])-?[0-9]{1,18}(?![0-9]|\.[0-9]*[eE])",
                " ".join(row.cells[columns.indexed :]),
            )
        ]
        for row in rows
    ]
    beyond = sum(max(row[1:], default=-1) >= row[0] for row in numbers if row)
    if not wanted.order and 2 * beyond > len(rows):
        raise InputError(
            "most rows have a jump as large as their first number, so that is hardly n; give --n N "
            "if the rows list jumps alone, or else --n-column and --jumps-column"
        )


def _find_start(columns: Columns, rows: list[Record], header: Record | None) -> None:
    """Pass over titles and headers. A doubtful line counts as a row, so that it is reported."""
    for row in rows:
        if header and row.line <= header.line:
            skipped = True
        elif header:
            wordy = len(row.cells) > 1 and not any(_numeric(c) or is_graph(c) for c in row.cells)
            skipped = wordy or all(map(_role, row.cells))
        else:
            skipped = not _is_data(row) and not re.match(
                r'"?(-?[0-9]|\w{1,9} ?[(\[_] ?\{?[0-9])', row.text
            )
        if not skipped:
            return
        columns.first_line = row.line + 1
        columns.headings.append([key(cell) for cell in row.cells])


def _assign(columns: Columns, headings: list[str], wanted: Wanted) -> None:
    def position(name: str) -> int:
        for exact in (str.strip, key):
            if exact(name) in (options := [exact(heading) for heading in headings]):
                return options.index(exact(name))
        if name.isdecimal() and 0 < len(name) < 6 and int(name):
            return int(name) - 1
        raise InputError(f"it has no column {quoted(name)}; its headings are {quoted(headings)}")

    roles = [_role(heading) for heading in headings]
    columns.width = len(headings)
    columns.roles = {role: roles.index(role) for role in roles if role}
    columns.jumps = [i for i, role in enumerate(roles) if role == "jump"]
    columns.jumps = columns.jumps or [i for i, role in enumerate(roles) if role == "jumps"]
    if not columns.has_signatures and "n" in columns.roles and "signature" in columns.roles:
        columns.roles.setdefault("name", columns.roles.pop("signature"))
    if wanted.signature:
        columns.roles["signature"] = position(wanted.signature)
    elif wanted.n or wanted.jumps:
        columns.has_signatures = False
        columns.roles.pop("signature", None)
        columns.roles |= {"n": position(wanted.n)} if wanted.n else {}
        columns.jumps = [position(name) for name in wanted.jumps] or columns.jumps
    if roles.count("n") > 1 and not wanted.n and not columns.has_signatures:
        raise InputError("more than one column could hold n; give --n-column")


def _unknown_header(columns: Columns, data: list[Record]) -> bool:
    widths = {len(row.cells) for row in data}
    return any(len(heading) > 1 and len(heading) in widths for heading in columns.headings)


def _refuse_implied_jump(columns: Columns, header: Record, data: list[Record]) -> None:
    """Tables of C(N; 1, s) often list only s, or only s2, s3, ..."""
    names = [header.cells[i] for i in columns.jumps]
    single = all(
        cell.isdecimal() or re.fullmatch(r"\d+[.,]0+", cell)
        for row in data
        for cell in row.cells[columns.jumps[0] :][:1]
    )
    lone = key(names[0]) == "s" and single and all(len(row.cells) <= columns.width for row in data)
    if lone or min(re.sub(r"\D", "", name).zfill(4) for name in names) == "0002":
        flags = f"--jumps-column {','.join(names)}"
        raise InputError(
            f"the column {quoted(names[0])} may leave out a jump: give {flags} --add-jump 1 if "
            f"each graph also has the jump 1, or {flags} alone if not"
        )
