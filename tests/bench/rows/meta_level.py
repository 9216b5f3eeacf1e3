"""Maude's largest module, as the script that compares our readings with Maude's writes it."""
import runpy
import sys

from harness.bench import SOURCE_ROOT, Bench, require

COPIES = 50


def run(bench: Bench) -> None:
    folder = SOURCE_ROOT.parent / "shared/maude"
    if not folder.exists():
        bench.skip("META-LEVEL", f"{folder} is absent")
        return
    sys.path.append(str(folder))
    script = runpy.run_path(str(folder / "compare"))
    [module] = [module for module in script["census"](script["LIBRARY"] / "prelude.maude")
                if module.name == "META-LEVEL"]
    signature = bench.file("meta-level.sig", script["Signature"](module).text())
    [seconds] = bench.seconds([bench.glrparse, "--check", signature, "-e", "true"])
    bench.report("META-LEVEL, from start to first term, ms", seconds * 1000, "", at_most=20)
    terms = [" ".join(term.text.split()) for term in module.terms] * COPIES
    commands = "".join(f"parse in META-LEVEL : {term} .\n" for term in terms)
    bench.compare(
        f"its terms, {COPIES} times / Maude",
        [bench.glrparse, "--lines", "--trees", "1", signature,
         bench.file("meta-level.txt", "\n".join(terms))],
        [require("maude"), "-no-banner", "-batch",
         bench.file("meta-level.maude", commands + "quit\n")],
        1)
