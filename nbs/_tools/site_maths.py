"""Set the formulae of docstrings, which are plain text for `help`, as LaTeX for the reference."""

import re

GREEK = """alpha beta gamma delta epsilon theta lambda mu pi rho sigma tau phi psi omega Gamma Delta
Theta Lambda Pi Sigma Phi Psi Omega""".split()
LETTER = "|".join(GREEK)
INDEX = r"(?:_(?:\{[^{}]+\}|perp|rows?|columns?|col|[a-z0-9]{1,2}))?(?![\w])"
MARKS = r"(?:'(?![st]\b)|\^-?\w+)*"
# The articles "a" and "A" are not symbols, though a matrix may have either name.
WORDS = rf"{LETTER}|sum(?=_)|(?<= x )rank|mnp?|kp"
SYMBOL = rf"(?<![\w.\"'-])(?:{WORDS}|d?[A-Z]|(?!a \w)[a-z]|[rS]\d\d?|\d+(?:\.\d+)?)"
ATOM = rf"(?:a'a\b|{SYMBOL}{INDEX}(?!-\w){MARKS})"
BETWEEN = r"(?:\s+(?:[-+=/<>]|[<>]=|kron)\s+|\s+)"


def _expression(depth: int) -> str:
    """A pattern for a run of symbols, with brackets nested to a depth."""
    factor = ATOM
    if depth:
        inner = _expression(depth - 1)
        group = rf"(?:\b(?:vec|bar|log|det|I)|(?<!\w))\({inner}(?:, {inner})*\){MARKS}"
        factor = f"(?:{group}|{ATOM})"
    return f"{factor}(?:{BETWEEN}{factor})*"


RUN = re.compile(rf"(?!A [a-z]\w* x |A [a-z]{{2}}){_expression(2)}")
# What tells a formula from a word such as "gamma", or a letter such as "T".
SURE = re.compile(
    r"[A-Z]\w*_|_perp|_\{|['^]|\s(?:[-+=/<>x]|[<>]=|kron)\s|vec\(|\b(?:[A-Z][a-z]+|r[12]|[a-z]_\w)\b"
)
SPELLING = [
    (r"\bsigma_(r|c)(?:ow|ol)\b", r"Sigma_\1"),
    (r"_perp\b", r"_\\perp"),
    (r"_([a-z]{3,})", r"_\\text{\1}"),
    (r"_([a-z0-9]{2})\b", r"_{\1}"),
    (r"\b([rS])(\d\d?)\b", r"\1_{\2}"),
    (r"\^(-?\w+)", r"^{\1}"),
    (r"\bd(?=[A-Z])", "Delta "),
    (rf"(?<![a-zA-Z])({LETTER}|sum|log|det)(?![a-z])", r"\\\1"),
    (r"\b(vec|bar)\(", r"\\operatorname{\1}("),
    (r"(?<=[^=+-])\sx\s(?![=+-])", r" \\times "),
    (r"\\phi", r"\\varphi"),
    (r"\brank\b", r"\\text{rank}"),
    (r"\bkron\b", r"\\otimes"),
    (r"<=", r"\\le"),
    (r">=", r"\\ge"),
    (r"\s+", " "),
]


def latex(formula: str) -> str:
    for pattern, replacement in SPELLING:
        formula = re.sub(pattern, replacement, formula)
    return formula


def split(text: str) -> list[str]:
    """Prose at the even places, and at the odd ones its formulae, in LaTeX between dollars."""
    pieces, done = [], 0
    for run in RUN.finditer(text):
        if SURE.search(run[0]):
            pieces += [text[done : run.start()], f"${latex(run[0])}$"]
            done = run.end()
    return [*pieces, text[done:]]


def displayed(block: str) -> str | None:
    """An indented block as a displayed formula, if that is all it holds."""
    formula = block.strip().rstrip(".,")
    return f"$${latex(formula)}$$" if RUN.fullmatch(formula) and SURE.search(formula) else None
