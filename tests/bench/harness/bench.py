"""Running commands, measuring them and reporting the figures beside their targets."""
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

Command = Sequence[object]  # of strings and paths

SOURCE_ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = SOURCE_ROOT / "docs/examples"
CC = shlex.split(os.environ.get("CC", "cc"))


def require(program: str) -> str:
    """Names a program that comes in the Debian package of the same name."""
    if not shutil.which(program):
        sys.exit(f"bench: {program} is missing (Debian package {program})")
    return program


def execute(command: Command) -> str:
    """Returns what the command printed. If it fails, so does the benchmark."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode != 0:
        sys.exit(f"bench: {shlex.join(words[:20])}: status {done.returncode}\n{done.stderr[:2000]}")
    return done.stdout


class Bench:
    def __init__(self, build: Path, runs: int) -> None:
        self.runs = runs
        self.missed = 0
        self.glrparse = build / "bin/glrparse"
        self.glrgen = build / "bin/glrgen"
        self.glryacc = build / "bin/glryacc"
        self.library = build / "lib/libglr.a"
        self.folder = build / "bench"
        self.folder.mkdir(exist_ok=True)

    def file(self, name: str, text: str) -> Path:
        """A file in the build folder, rewritten only if its text has changed."""
        path = self.folder / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8")
        return path

    def cached(self, name: str, sources: Sequence[Path], make: Callable[[Path], object]) -> Path:
        """A file in the build folder, made again only if it is older than one of its sources."""
        path = self.folder / name
        if not path.exists() or any(s.stat().st_mtime > path.stat().st_mtime for s in sources):
            unfinished = path.with_name(f"{name}.new")
            make(unfinished)
            unfinished.replace(path)
        return path

    def seconds(self, *commands: Command) -> list[float]:
        """The median time of each command. They take turns, after a round that warms the caches."""
        times: list[list[float]] = [[] for _ in commands]
        cores = os.sched_getaffinity(0)
        # Left alone, commands that take turns each keep a core, and cores can differ by a quarter.
        if not any("--jobs" in command for command in commands):
            os.sched_setaffinity(0, {max(cores)})
        for _ in range(self.runs + 1):
            for command, own_times in zip(commands, times):
                started = time.perf_counter()
                execute(command)
                own_times.append(time.perf_counter() - started)
        os.sched_setaffinity(0, cores)
        return [statistics.median(own_times[1:]) for own_times in times]

    def peak_bytes(self, command: Command) -> int:
        # A child of this process would inherit its peak, so a small one starts the command.
        record = self.folder / "peak"
        execute([require("time"), "--format=%M", f"--output={record}", *command])
        return int(record.read_text()) * 1024

    def report(
        self,
        work: str,
        figure: float,
        detail: str,
        *,
        at_most: float | None = None,
        at_least: float | None = None,
    ) -> None:
        verdict = ""
        if at_most is not None or at_least is not None:
            met = (at_most is None or figure <= at_most) and (
                at_least is None or figure >= at_least
            )
            self.missed += not met
            target = f"<= {at_most}" if at_most is not None else f">= {at_least}"
            verdict = f"{'met' if met else 'MISSED'} {target}"
        print(f"  {work:<46}{figure:7.2f}  {verdict:<16}{detail}", flush=True)

    def compare(
        self, work: str, ours: Command, peer: Command, at_most: float | None = None
    ) -> None:
        """Reports the first command's time over the second's."""
        our_time, peer_time = self.seconds(ours, peer)
        self.report(
            work,
            our_time / peer_time,
            f"{our_time * 1000:.1f} ms / {peer_time * 1000:.1f} ms",
            at_most=at_most,
        )

    def skip(self, work: str, reason: str) -> None:
        print(f"  {work:<46}skipped: {reason}", flush=True)
