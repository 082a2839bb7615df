"""Tables as LaTeX that keeps within the text of `article`. Parameters and intervals are set as mathematics.

A table that is too wide is narrowed step by step: what all its rows or columns share is said once, then it is set
smaller, and at last its columns are cut into groups. A long one is cut into parts, between which a page may break.
"""

import re
from collections.abc import Iterator
from math import ceil

from fcspc_exact._reports.markup import Table, column_groups, latex_text

# Widths are in digits, which are about as wide as most letters.
_ROOM, _SMALL_ROOM = 64, 67  # on a line, at any size of the class; and in small type
_GAP, _SMALL_GAP = 2.4, 1.4  # between columns
_LONGEST_KEY = 22
_LEAST_ROOM = 18  # beside the keys: for a bound and its gap
_LONGEST_WORD = 20  # a longer one may be broken
_MOST_LINES = 32  # a tabular cannot break across pages

_LETTER = r"data d|\b[ktMdnq]"
_MATHEMATICS = re.compile(
    rf"(?P<letter>{_LETTER}) (?P<sign>=|>=|<=) (?P<first>[0-9]+)(?:\.\.(?P<last>[0-9]+))?\b"
    r"|\b(?P<lower>[0-9]+)\.\.(?P<upper>[0-9]+)\b"
    r"|(?P<fixed>D = D_max|max\(d, log2 M\)|Gilbert-Varshamov|(?<=for every )k\b)"
)
_SIGNS = {"=": "=", ">=": r"\ge", "<=": r"\le"}
_FIXED = {
    "D = D_max": r"$D = D_{\max}$",
    "max(d, log2 M)": r"$\max(d, \log_2 M)$",
    "Gilbert-Varshamov": "Gilbert--Varshamov",
    "k": "$k$",
}
_IN_TWO_LINES = {
    "Gilbert-Varshamov": ("Gilbert--", "Varshamov"),
    "best lower bound": ("best lower", "bound"),
    "best upper bound": ("best upper", "bound"),
}


def _variable(letter: str) -> str:
    return r"d_{\mathrm{data}}" if letter == "data d" else letter


def _formula(match: re.Match[str]) -> str:
    if match["fixed"]:
        return _FIXED[match["fixed"]]
    if match["lower"]:
        return f"$[{match['lower']}, {match['upper']}]$"
    if match["last"] and match["sign"] == "=":
        return rf"${match['first']} \le {_variable(match['letter'])} \le {match['last']}$"
    value = f"[{match['first']}, {match['last']}]" if match["last"] else match["first"]
    return f"${_variable(match['letter'])} {_SIGNS[match['sign']]} {value}$"


def _plain(text: str) -> str:
    """With its spaces at both ends, and with places to break a very long word."""
    words = (re.findall("..?", word) if _width(word) > _LONGEST_WORD else [word] for word in text.split(" "))
    return " ".join(r"\allowbreak{}".join(map(latex_text, parts)) for parts in words)


def _cell(text: str, labels: list[str]) -> str:
    """The `labels` look like mathematics, but are a user's text."""
    for label in labels:
        if label in text:
            return _plain(label).join(_with_mathematics(part) for part in text.split(label)).strip()
    return _with_mathematics(text).strip()


def _with_mathematics(text: str) -> str:
    if re.fullmatch(rf"({_LETTER})( \\ ({_LETTER}))?", text):
        return "$" + r" \backslash ".join(map(_variable, text.split(" \\ "))) + "$"
    pieces, end = [], 0
    for match in _MATHEMATICS.finditer(text):
        pieces += [_plain(text[end : match.start()]), _formula(match)]
        end = match.end()
    return "".join([*pieces, _plain(text[end:])])


def _heading(text: str, labels: list[str]) -> str:
    return r"\shortstack[r]{" + r"\\".join(_IN_TWO_LINES[text]) + "}" if text in _IN_TWO_LINES else _cell(text, labels)


def _width(text: str) -> float:
    """A generous guess. A character that LaTeX lacks is spelt as its code."""
    wide, foreign = len(re.findall("[A-Zmw%&@#=+<>]", text)), sum(ord(char) > 255 for char in text)
    return len(text) + 0.7 * wide + text.count("W") * 0.4 + 8 * foreign + 3 * len(re.findall(r"= [0-9]+\.\.", text))


def _widths(table: Table) -> list[float]:
    headings = [max(map(_width, _IN_TWO_LINES.get(text, [text]))) for text in table.header]
    return [max(heading, *(_width(row[i]) for row in table.rows)) for i, heading in enumerate(headings)]


def _with_what_is_shared_said_once(table: Table) -> Table:
    """A key that is the same in every row goes into the title, and the letter of the columns into the corner."""
    header, title, kept = list(table.header), [table.title] if table.title else [], []
    for i, heading in enumerate(header):
        first, is_needed = table.rows[0][i], i >= table.keys or table.keys == 1
        if is_needed or any(row[i] != first for row in table.rows):
            kept.append(i)
        elif first:
            said = {"problem": first, "metric": f"{first.replace('hamming', 'Hamming').replace('lee', 'Lee')} metric"}
            title.append(said.get(heading, first if first.startswith("k ") else f"{heading} = {first}"))
    across = [re.fullmatch(rf"({_LETTER}) = ([0-9]+)", heading) for heading in header[1:]]
    if table.keys == 1 and re.fullmatch(_LETTER, header[0]) and all(across):
        header = [f"{header[0]} \\ {header[1].partition(' = ')[0]}", *(match[2] for match in across if match)]
    rows = [[row[i] for i in kept] for row in table.rows]
    keys = sum(i < table.keys for i in kept)
    return table._replace(title=", ".join(title), header=[header[i] for i in kept], rows=rows, keys=keys)


def _is_too_wide(table: Table) -> bool:
    return sum(width + _GAP for width in _widths(table)) > _ROOM


def _fitted(widths: list[float], keys: int, room: float) -> list[float]:
    """Cut down so that any one column fits beside the keys. What is cut is set as a paragraph."""
    wanted = min(max(widths[keys:], default=0), _LEAST_ROOM)
    most = next((n for n in range(_LONGEST_KEY, 8, -1) if sum(min(w, n) for w in widths[:keys]) + wanted <= room), 8)
    of_keys = [min(width, most) for width in widths[:keys]]
    return of_keys + [min(width, max(room - sum(of_keys), wanted)) for width in widths[keys:]]


def _tabulars(table: Table) -> Iterator[str]:
    if _is_too_wide(table):
        table = _with_what_is_shared_said_once(table)
    is_small = _is_too_wide(table)
    room, gap = (_SMALL_ROOM, _SMALL_GAP) if is_small else (_ROOM, _GAP)
    natural = _widths(table)
    widths = _fitted(natural, table.keys, room - gap * (table.keys + 2))
    kinds = [
        rf"p{{{0.95 * width / room:.2f}\linewidth}}" if width < whole else "r" if is_numeric else "l"
        for width, whole, is_numeric in zip(widths, natural, table.numeric, strict=True)
    ]
    lines_a_row = max(ceil(whole / width) for width, whole in zip(widths, natural, strict=True) if width)
    parts = ceil(len(table.rows) * lines_a_row / _MOST_LINES)
    rows_a_part = ceil(len(table.rows) / parts)
    taken = [width + gap for width in widths]
    for i in (i for i, heading in enumerate(table.header) if heading == "gap" and i > table.keys):
        taken[i - 1], taken[i] = taken[i - 1] + taken[i], 0  # so that it stays beside its bound
    for group in column_groups(taken, table.keys, room):
        for start in range(0, len(table.rows), rows_a_part):
            rows = [[row[i] for i in group] for row in table.rows[start : start + rows_a_part]]
            part = Table(table.title, [table.header[i] for i in group], rows, labels=table.labels)
            yield _tabular(part, [kinds[i] for i in group], is_small)


def _tabular(table: Table, kinds: list[str], is_small: bool) -> str:
    labels = sorted(filter(_MATHEMATICS.search, table.labels), key=len, reverse=True)
    lines = [rf"\begin{{tabular}}{{{''.join(kinds)}}}"]
    if table.title:
        kind = r"p{0.9\linewidth}" if _width(table.title) > _ROOM else "l"
        lines.append(rf"\multicolumn{{{len(kinds)}}}{{{kind}}}{{{_cell(table.title, labels)}}} \\")
    lines += [r"\toprule", " & ".join(_heading(text, labels) for text in table.header) + r" \\", r"\midrule"]
    lines += [" & ".join(_cell(text, labels) for text in row) + r" \\" for row in table.rows]
    lines += [r"\bottomrule", r"\end{tabular}"]
    if is_small:
        lines = [r"{\small\setlength{\tabcolsep}{3pt}%", *lines[:-1], lines[-1] + "}"]
    return "\n".join([r"\noindent", *lines, r"\medskip", ""])


def latex(tables: list[Table]) -> str:
    note = r"% Needs \usepackage{booktabs}. [a, b] is an interval: the value was not determined."
    # A blank line keeps the next table off this one's line.
    return f"{note}\n" + "".join(f"{tabular}\n" for table in tables for tabular in _tabulars(table))
