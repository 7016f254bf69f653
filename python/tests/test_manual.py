import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_code_in_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL):
        exec(block, names)  # noqa: S102
    assert "removed" in names["changes"].summary
    assert {path.name for path in tmp_path.iterdir()} == {"debian.html", "debian.gmap", "gimp.pdf"}
