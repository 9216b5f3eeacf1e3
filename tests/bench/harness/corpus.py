"""The real text that the benchmarks parse, from Debian's libstb-dev and iso-codes.

There are a few megabytes of each, which are repeated to reach the wanted size.
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from .bench import CC, EXAMPLES, Bench, execute

SIZE = 30_000_000
THIS_FILE = [Path(__file__)]
C_GRAMMAR = EXAMPLES / "c.glr"

# Each library, and the macro that adds its implementation.
STB_LIBRARIES = {
    "image": "IMAGE",
    "truetype": "TRUETYPE",
    "vorbis": "VORBIS",
    "image_write": "IMAGE_WRITE",
    "image_resize": "IMAGE_RESIZE",
    "rect_pack": "RECT_PACK",
    "sprintf": "SPRINTF",
    "ds": "DS",
    "dxt": "DXT",
    "perlin": "PERLIN",
    "c_lexer": "C_LEXER",
    "hexwave": "HEXWAVE",
    "herringbone_wang_tile": "HERRINGBONE_WANG_TILE",
}
C_TOKEN = re.compile(r"""#.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|->|\w+|\S""")


def installed(folder: str, package: str) -> Path:
    if not Path(folder).is_dir():
        sys.exit(f"bench: {folder} is missing (Debian package {package})")
    return Path(folder)


def c_units() -> Iterator[str]:
    """The preprocessed libraries, each with the system headers that it includes."""
    folder = installed("/usr/include/stb", "libstb-dev")
    for library, macro in STB_LIBRARIES.items():
        yield execute(
            [
                *CC,
                "-E",
                "-P",
                "-x",
                "c",
                f"-DSTB_{macro}_IMPLEMENTATION",
                "-DSTBI_NO_SIMD",
                folder / f"stb_{library}.h",
            ]
        )


def with_types_spelled_apart(unit: str) -> str:
    """Turns the first character of each use of a typedef name into @, which keeps the size."""
    keywords = set(re.findall(r'"(\w+)"', C_GRAMMAR.read_text(encoding="utf-8")))
    types = {"__builtin_va_list"}
    typedef_depths: list[int] = []  # of braces, for each typedef that has not reached its name
    depth = 0
    previous = ""

    def spell(match: re.Match[str]) -> str:
        nonlocal depth, previous
        word, before, previous = match[0], previous, match[0]
        depth += (word == "{") - (word == "}")
        if word == "typedef":
            typedef_depths.append(depth)
        if (
            not word.isidentifier()
            or word in keywords
            or before in ("struct", "union", "enum", ".", "->")
        ):
            return word
        if word in types:
            return "@" + word[1:]
        if typedef_depths[-1:] == [depth]:
            typedef_depths.pop()
            types.add(word)
        return word

    return C_TOKEN.sub(spell, unit)


def copies(text: str, size: int) -> list[str]:
    return [text] * -(-size // len(text.encode()))


def c_text(bench: Bench, size: int = SIZE) -> Path:
    return bench.cached(
        f"c-{size}.i",
        THIS_FILE,
        lambda path: path.write_text("".join(copies("".join(c_units()), size)), encoding="utf-8"),
    )


def lalr_c_text(bench: Bench, size: int = SIZE) -> Path:
    return bench.cached(
        f"c-lalr-{size}.i",
        THIS_FILE,
        lambda path: path.write_text(
            "".join(copies("".join(map(with_types_spelled_apart, c_units())), size)),
            encoding="utf-8",
        ),
    )


def lalr_c_grammar(bench: Bench) -> Path:
    """c.glr with a token of its own for typedef names, which leaves it no conflict."""
    text = C_GRAMMAR.read_text(encoding="utf-8")
    text = text.replace("typedef_name : NAME ;", "typedef_name : TYPE_NAME ;")
    text = text.replace("%token NAME", "%token TYPE_NAME /@[A-Za-z0-9_$]*/\n%token NAME")
    return bench.file("c-lalr.glr", text)


def json_text(bench: Bench, size: int = SIZE) -> Path:
    def make(path: Path) -> None:
        files = sorted(installed("/usr/share/iso-codes/json", "iso-codes").glob("*.json"))
        values = ",".join(file.read_text(encoding="utf-8") for file in files)
        path.write_text(f"[{','.join(copies(values, size))}]\n", encoding="utf-8")

    return bench.cached(f"iso-codes-{size}.json", THIS_FILE, make)
