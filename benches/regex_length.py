"""Compares the length of the regexes from `eliminate: {order: shortest}` with FAdo's.

    python3 -m venv /tmp/fado && /tmp/fado/bin/pip install FAdo==2.2.0
    cargo build --release
    /tmp/fado/bin/python benches/regex_length.py

The machines are random minimal binary DFAs. Each is measured against the best of four FAdo
methods on that machine. FAdo has no "one or more", so the first figure counts r^+ as rr*.
Exits with 1 if a result has the wrong language or the first figure is above the target.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from FAdo import conversions, fa, reex

TARGET = 0.80
SIZES = range(3, 7)
SYMBOLS = "01"
METHODS = [
    conversions.FA2regexpSE,
    conversions.FA2regexpCG,
    conversions.FA2regexpDynamicCycleHeuristic,
    conversions.DFA2regexpDijkstra,
]


@dataclass
class Dfa:
    """State 0 is the start, and table[q][a] is where q goes on the a-th symbol."""

    table: list[list[int]]
    accept: list[int]

    def to_fado(self) -> fa.DFA:
        machine = fa.DFA()
        machine.setSigma(set(SYMBOLS))
        for q in range(len(self.table)):
            machine.addState(str(q))
        machine.setInitial(0)
        machine.setFinal(self.accept)
        for q, row in enumerate(self.table):
            for symbol, target in zip(SYMBOLS, row):
                machine.addTransition(q, symbol, target)
        return machine

    def to_block(self) -> str:
        rows = "".join(f"  q{q}: {{0: q{a}, 1: q{b}}}\n" for q, (a, b) in enumerate(self.table))
        accept = ", ".join(f"q{q}" for q in self.accept)
        run = "run:\n  - eliminate: {order: shortest}\n"
        return f"```automaton\nstart: q0\naccept: [{accept}]\ntransitions:\n{rows}{run}```\n"

    def is_minimal(self) -> bool:
        states = range(len(self.table))
        reached, classes = {0}, [q in self.accept for q in states]
        for _ in states:
            reached |= {target for q in reached for target in self.table[q]}
            keys = [(classes[q], *(classes[target] for target in self.table[q])) for q in states]
            classes = [keys.index(key) for key in keys]
        return len(reached) == len(set(classes)) == len(states)


def random_dfa(rng: random.Random, size: int) -> Dfa:
    while True:
        table = [[rng.randrange(size) for _ in SYMBOLS] for _ in range(size)]
        dfa = Dfa(table, [q for q in range(size) if rng.random() < 0.5])
        if dfa.is_minimal():
            return dfa


def fado_length(dfa: Dfa) -> int:
    return min(method(dfa.to_fado()).alphabeticLength() for method in METHODS)


def without_plus(pattern: str) -> str:
    """Writes each r^+ as rr*."""
    while (end := pattern.find("^+")) >= 0:
        start = end - 1
        while pattern.count("(", start, end) < pattern.count(")", start, end):
            start -= 1
        pattern = f"{pattern[:end]}{pattern[start:end]}*{pattern[end + 2:]}"
    return pattern


def length(pattern: str) -> int:
    return sum(character in SYMBOLS for character in pattern)


def has_language(pattern: str, dfa: Dfa) -> bool:
    """An exact check, by FAdo."""
    text = pattern.replace("|", "+").replace("ε", "@epsilon ").replace("∅", "@empty_set ")
    machine = reex.str2regexp(text, sigma=set(SYMBOLS)).nfaPosition().toDFA()
    machine.setSigma(set(SYMBOLS))
    return machine == dfa.to_fado()


def our_patterns(binary: Path, dfas: list[Dfa]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "machines.md")
        page.write_text("\n".join(dfa.to_block() for dfa in dfas), encoding="utf-8")
        output = subprocess.run([binary, "eval", page], stdout=subprocess.PIPE, check=True).stdout
    return [block["result"]["pattern"] for block in json.loads(output)["blocks"]]


def report(label: int | str, rows: list[tuple[int, int, int]]) -> float:
    """Prints the means of (FAdo, ours, ours as printed), and returns the first ratio."""
    fado, ours, printed = (sum(column) / len(rows) for column in zip(*rows))
    longer = sum(row[1] > row[0] for row in rows)
    print(f"{label:>6} {fado:6.1f} {ours:9.1f} {ours / fado:6.3f} {printed:8.1f} {printed / fado:6.3f} {longer:7}")
    return ours / fado


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--binary", default=Path(__file__).parents[1] / "target/release/statebook")
    parser.add_argument("--count", type=int, default=100, help="machines of each size")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    everything, seconds = [], 0.0
    print("states   FAdo statebook  ratio with r^+  ratio  longer")
    for size in SIZES:
        dfas = [random_dfa(rng, size) for _ in range(options.count)]
        started = time.perf_counter()
        patterns = our_patterns(options.binary, dfas)
        seconds += time.perf_counter() - started
        rows = []
        for dfa, pattern in zip(dfas, patterns, strict=True):
            if not has_language(without_plus(pattern), dfa):
                sys.exit(f"{pattern} is not the language of {dfa}")
            rows.append((fado_length(dfa), length(without_plus(pattern)), length(pattern)))
        report(size, rows)
        everything += rows
    ratio = report("all", everything)
    print(f"{len(everything)} languages verified; {1000 * seconds / len(everything):.0f} ms a machine")
    sys.exit(ratio > TARGET)


if __name__ == "__main__":
    main()
