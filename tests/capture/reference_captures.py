#!/usr/bin/env python3
"""Hold `audit` and `fix` against public captures and tshark's verdicts on them.

The captures are other people's, so they lie beside the checkout and not in it.
usage: reference_captures.py audit|fix|conclusions|examples PROGRAM...
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SKIPPED = 77
WIRESUM = os.environ["WIRESUM"]
SHARED = Path(os.environ["WIRESUM_SOURCE"]).parent / "shared"

# tshark stops at a PPPoE length that is too short, and so calls six good TCP sums bad.
# It also takes a modem's dialogue for two frames with a wrong FCS.
TSHARK_IS_WRONG = {
    "zeek/pppoe-over-qinq.pcap": Counter(tcp=6),
    "wireshark-wiki/ppp_lcp_ipcp.pcap": Counter({"hdlc.fcs": 2}),
}

EXPECTED_GROUPS = {"cases": ["verdicts", "typed"], "public": ["verdicts", "steady"]}


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False)


def audit():
    comparison = run(sys.executable, SHARED / "tools/compare-verdicts", WIRESUM)
    print(comparison.stdout, comparison.stderr)
    return comparison.stdout.endswith(" complete, 0 partial, 0 wrong, 0 refused\n")


def fix_faults(row, folder):
    """What is wrong with the repair of one capture."""
    capture = SHARED / "captures" / row["file"]
    once = Path(folder, row["file"].replace("/", "-"))
    twice = Path(f"{once}.again")
    fixed = run(WIRESUM, "fix", capture, "-o", once, "--format", "json")
    if fixed.returncode > 1:
        return fixed.stderr
    report = json.loads(fixed.stdout)
    run(WIRESUM, "fix", once, "-o", twice)
    if once.read_bytes() != twice.read_bytes():
        return "fixing twice differs from fixing once"
    unchanged = once.read_bytes() == capture.read_bytes()
    if unchanged != (report["changed_frames"] == 0):
        return "the report and the file disagree on whether it changed"

    if unchanged:
        verdicts = Path(f"{capture}.verdicts.tsv").read_text()
    else:
        options = [] if row["tshark_options"] == "-" else row["tshark_options"].split()
        verdicts = run(sys.executable, SHARED / "tools/tshark-verdicts", once, *options).stdout
        if not verdicts:
            return "tshark cannot read the copy"
    bad = Counter(line.split("\t")[1] for line in verdicts.splitlines() if line.endswith("bad"))
    left = Counter({check: sum(why.values()) for check, why in report["left"].items()})
    unreported = bad - left - TSHARK_IS_WRONG.get(row["file"], Counter())
    return f"tshark still finds {dict(unreported)}" if unreported else ""


def fix():
    with (SHARED / "captures/MANIFEST.tsv").open(newline="") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        faults = list(pool.map(lambda row: fix_faults(row, folder), rows))
    for row, fault in zip(rows, faults):
        if fault:
            print(row["file"], fault)
    print(f"{faults.count('')} of {len(rows)} captures repaired as reported")
    return bool(rows) and not any(faults)


def conclusions():
    """The expected results are met, and few sound captures are called doubtful."""
    met = True
    for folder, groups in EXPECTED_GROUPS.items():
        check = SHARED / "tools/check-cases"
        result = run(sys.executable, check, WIRESUM, SHARED / folder, "--group", *groups)
        print(result.stdout, result.stderr)
        met &= result.returncode == 0

    with (SHARED / "public/EXPECTED.tsv").open(newline="") as table:
        rows = csv.DictReader(table, delimiter="\t")
        sound = [SHARED / "public" / row["file"] for row in rows if row["why"] == "sound"]
    files = json.loads(run(WIRESUM, "audit", "--format", "json", *sound).stdout)["files"]
    verdicts = Counter(file["verdict"] for file in files)
    print(f"sound captures: {dict(verdicts)}")
    return met and verdicts["passed"] > 0 and verdicts["doubtful"] <= 0.03 * len(sound)


def disagreement(capture, programs):
    """How an example's failures, count or exit status differ from the command's."""
    command = run(WIRESUM, "audit", capture, "--format", "jsonl")
    lines = [json.loads(line) for line in command.stdout.splitlines()]
    failures = [f"frame {line['frame']}: {line['check']} {line['status']}"
                for line in lines if line["status"] in ("bad", "malformed")]
    count = json.loads(run(WIRESUM, "audit", capture, "--format", "json").stdout)["bad_frames"]
    for program in programs:
        example = run(program, capture)
        *listed, last = example.stdout.splitlines() or ["0"]
        listed = [": ".join(line.split(": ")[:2]).split(" (")[0] for line in listed]
        if (listed, int(last), example.returncode) != (failures, count, command.returncode):
            return f"{capture}: {program} disagrees"
    return ""


def examples(*programs):
    with (SHARED / "captures/MANIFEST.tsv").open(newline="") as manifest:
        rows = csv.DictReader(manifest, delimiter="\t")
        captures = [SHARED / "captures" / row["file"] for row in rows]
    captures += sorted((SHARED / "cases").rglob("*.pcap*"))
    with ThreadPoolExecutor(2) as pool:
        faults = list(pool.map(lambda capture: disagreement(capture, programs), captures))
    print(*filter(None, faults), f"{faults.count('')} of {len(captures)} agree", sep="\n")
    return bool(captures) and not any(faults)


def main(job, *programs):
    if not (SHARED / ("cases" if job == "conclusions" else "captures")).is_dir():
        print("skipped: there are no reference captures beside the checkout")
        return SKIPPED
    if job == "fix" and not shutil.which("tshark"):
        print("skipped: tshark is not installed")
        return SKIPPED
    jobs = {"audit": audit, "fix": fix, "conclusions": conclusions, "examples": examples}
    return 0 if jobs[job](*programs) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
