"""Compares graphmaps with the real package managers on seeded random projects. `scripts/check-package-managers` runs it.

Usage: run.py [--seeds N] [CHECK...]. The folder of a check that fails is kept.
"""

import argparse
import random
import shutil
import sys
import tempfile
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import advice
import javascript
import others
import pypi

# Each with its number of seeds. Most go to the tools whose kinds are hardest to get right.
CHECKS = {
    advice.check_advice: 1,
    others.check_dbt: 1,
    javascript.check_npm: 4,
    javascript.check_pnpm: 2,
    javascript.check_pnpm_8: 1,
    javascript.check_pnpm_7: 1,
    javascript.check_yarn_classic: 2,
    javascript.check_yarn_berry: 2,
    javascript.check_scanners: 1,
    pypi.check_uv: 10,
    pypi.check_poetry: 2,
    others.check_bundler: 1,
    others.check_composer: 1,
}


def name_of(check):
    return check.__name__.removeprefix("check_")


def passes(check, seed):
    scratch = Path(tempfile.mkdtemp()).resolve()
    (scratch / "project").mkdir()
    try:
        check(scratch / "project", random.Random(seed))
    except AssertionError:
        print(f"{name_of(check)} fails with seed {seed} in {scratch}\n{traceback.format_exc(-2)}", flush=True)
        return False
    shutil.rmtree(scratch)
    return True


parser = argparse.ArgumentParser()
parser.add_argument("--seeds", type=int)
parser.add_argument("checks", nargs="*")
arguments = parser.parse_args()
chosen = [check for check in CHECKS if name_of(check) in (arguments.checks or [name_of(check)])]
jobs = [(check, seed) for check in chosen for seed in range(arguments.seeds or CHECKS[check])]
with ThreadPoolExecutor(2) as pool:
    outcomes = list(pool.map(lambda job: passes(*job), jobs))
print(f"{sum(outcomes)} of {len(jobs)} projects agree with their tools")
sys.exit(0 if outcomes and all(outcomes) else 1)
