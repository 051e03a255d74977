"""The MPI example, against the installed library."""

import os
import re

from system import ROOT, run


def test_any_number_of_ranks_gives_the_same_result(installed, tmp_path):
    source = ROOT / "c-examples" / "cluster.c"
    program = installed.link(source, tmp_path / "cluster", "-O2", compiler="mpicc")
    # All ranks are on this machine, so they talk through shared memory alone.
    mpirun = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]
    mpirun += ["--allow-run-as-root"] if os.geteuid() == 0 else []
    one, two, three = (run(*mpirun, "-n", ranks, program) for ranks in "123")
    assert one == two == three
    extreme, rows = map(int, re.findall(r"\d+", one))
    assert 0 < extreme < rows // 100 and rows == 1_000_000
