"""The next run clears what a killed write left, but never the only whole copy."""

import os
import subprocess
import sys

import pytest

from derive.basics import files
from derive.running.config import Options
from derive.running.project import select
from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs locks on files")


def killed_in(step, folder, last_act="pass"):
    program = (
        f"import os, sys; sys.path.insert(0, {str(ROOT)!r}); from derive.basics import files\n"
        f"def die(*_): {last_act}; os._exit(9)\n"
        f"files.{step} = die; files.save(files.Path('a.md'), b'the new text')"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=folder).returncode == 9


@pytest.mark.parametrize("next_run", ["check", "write"])
def test_a_leftover_is_cleared(folder, monkeypatch, next_run):
    monkeypatch.chdir(folder.path)
    path, mine = folder.write("a.md", "old"), folder.write(".derive-notes.tmp", "mine")
    killed_in("_takes_the_place_of", folder.path)
    assert len(list(folder.path.iterdir())) == 3
    if next_run == "check":
        assert select(["a.md"], False, Options()).notes == []
    else:
        files.save(path, b"old")
    assert set(folder.path.iterdir()) == {path, mine} and path.read_text() == "old"


@pytest.mark.parametrize("step", ["_takes_the_place_of", "_overwrite"])
def test_a_write_in_progress_keeps_its_copy(tmp_path, monkeypatch, step):
    path, own, seen = tmp_path / "a.md", getattr(files, step), []
    path.write_text("old")
    os.link(path, tmp_path / "link")

    def interrupted(*arguments):
        seen.append((files.clear_leftovers(tmp_path), len(list(tmp_path.iterdir()))))
        return own(*arguments)

    monkeypatch.setattr(files, step, interrupted)
    files.save(path, b"new")
    assert seen == [([], 3)] and path.read_text() == "new"


def test_the_only_whole_copy_stays_until_the_file_is_mended(folder, monkeypatch):
    monkeypatch.chdir(folder.path)
    path = folder.write("a.md", "the old text")
    os.link(path, "link")
    killed_in("_overwrite", folder.path, "os.write(os.open('a.md', os.O_WRONLY), b'the ne')")
    (note,) = select(["a.md"], False, Options()).notes
    (copy,) = folder.path.glob("a.md.*")
    assert "half written" in note and copy.name in note and copy.read_text() == "the new text"
    path.write_bytes(copy.read_bytes())
    assert files.clear_leftovers(folder.path) == [] and not copy.exists()
