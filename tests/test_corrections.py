"""The count of passages that are raised before their correction and not after it."""

import json

from benchmarks import corrections


def test_only_a_passage_that_falls_quiet_is_caught(tmp_path, capsys):
    passages = {"mended": (3, 1), "still wrong": (3, 5), "missed": (1, 1)}
    entries = [
        {"id": name, "format": "md", "decidable": True}
        | {"before": f"$$17 + 24 = 4{old}$$", "after": f"$$17 + 24 = 4{new}$$"}
        for name, (old, new) in passages.items()
    ]
    path = tmp_path / "list.jsonl"
    path.write_text("\n".join(map(json.dumps, entries)))
    assert corrections.main([str(path)]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "raised before the correction and not after it: 1 of 3 decidable",
        "raised after the correction: 1 of 3 in all",
        "caught: mended",
        "raised after: still wrong: 17 + 24 = 45",
    ]


def test_a_bad_line_is_named(tmp_path, capsys):
    path = tmp_path / "list.jsonl"
    path.write_text("\n{}")
    assert corrections.main([str(path)]) == 2
    assert "list.jsonl:2: a correction needs" in capsys.readouterr().err
