import subprocess
import sys
from pathlib import Path

from tests.support import ROOT


def test_the_reference_code_loads_nothing_of_bedfast():
    files = Path(__file__).parent.glob("*.py")
    modules = [f"tests.independent.{path.stem}" for path in files if not path.stem.startswith(("_", "test_"))]
    code = f"import sys; sys.modules['bedfast'] = None; import {', '.join(modules)}"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
