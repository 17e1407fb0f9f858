"""A claim says what it rests on: the mechanics, and what the text only gives."""

import json

from derive.claims import Claim, Footing
from derive.cli import main
from tests.helpers import claims

TEXT = r"""A simply supported beam carries a uniform load $w$. Its greatest moment is
$$M = \frac{w l^2}{8} \tag{1}$$
Solving (1) for the load,
$$w = \frac{8 M}{l^2} \tag{2}$$
Suppose that
$$w = q + c l \tag{3}$$
From (2) and (3),
$$q = \frac{8 M}{l^2} - c l \tag{4}$$
"""


def test_a_line_is_traced_to_the_mechanics_and_to_what_is_given():
    result, solved, supposed, own = claims(TEXT)
    assert result.rests_on == solved.rests_on == Footing([result.id], [])
    assert supposed.rests_on is None
    assert own.rests_on == Footing([result.id], [supposed.id])
    assert Claim.from_json(json.loads(json.dumps(own.to_json()))) == own


def test_what_follows_from_a_misprinted_result_does_not_rest_on_the_mechanics():
    result, solved, *_ = claims(TEXT.replace("{8}", "{3}").replace("8 M", "3 M"))
    assert result.query and solved.rests_on == Footing([], [result.id])


def test_the_outputs_show_the_chain_down_to_the_model(tmp_path, capsys):
    path = tmp_path / "a.md"
    path.write_text(TEXT)

    def shown(*command):
        assert main([*command, str(path), "--no-cache"]) == 0
        return capsys.readouterr().out

    explained = shown("explain", "a/4")
    assert "the mechanics, and 1 statement that the text only gives" in explained
    assert "The model:" in explained and "only given:\n  | w = q + c l" in explained
    assert "3 claims rest on the mechanics, 1 of them also on" in shown("check")
    assert json.loads(shown("check", "--format", "json"))["mechanics"] == {"claims": 3, "alone": 2}
