"""One text on several cores gives what it gives on one."""

import os
import time

import pytest

from derive.basics.sharing import CAN_FORK, Shared

pytestmark = pytest.mark.skipif(not CAN_FORK, reason="it needs fork")


def test_what_a_copy_finds_is_not_worked_out_again():
    shared = Shared()

    def ahead():
        shared.get("kept", os.getpid, lambda _: False)
        shared.get("sent", os.getpid)

    with shared.helped_by([ahead]):
        for _ in range(3000):
            shared.exchange()
            if shared.get("sent", os.getpid) != os.getpid():
                break
            time.sleep(0.01)
        assert shared.get("sent", os.getpid) != os.getpid()
        assert shared.get("kept", os.getpid) == os.getpid()


def test_a_copy_that_hangs_or_fails_holds_nothing_up():
    shared = Shared()
    with shared.helped_by([lambda: time.sleep(600), lambda: 1 / 0]):
        shared.exchange()
        assert shared.get("key", lambda: 5) == 5


def derivation(n):
    slip = n % 40 == 7
    return (
        rf"Let $y = {n} x^2 + a x$ and $x = t + b$. Hence "
        rf"$$y = {n} (t + b)^2 {'-' if slip else '+'} a (t + b)$$ Now $(u + {n})^2 = u^2 + {2 * n + slip} u + {n * n}$."
    )


@pytest.mark.parametrize("form", ["book.md", "volume.xml"])
def test_the_output_is_the_same_on_any_number_of_cores(folder, form):
    parts = [derivation(n) for n in range(2, 110)]
    if form.endswith(".xml"):
        tagged = (
            "".join(
                f"<formula>{piece}</formula>" if at % 2 else piece
                for at, piece in enumerate(part.replace("$$", "$").split("$"))
            )
            for part in parts
        )
        articles = "".join(f"<text><body><p>{each}</p></body></text>\n" for each in tagged)
        content = (
            f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><group>{articles}</group></text></TEI>'
        )
    else:
        content = "\n\n".join(f"# Part {n}\n\n{part}" for n, part in enumerate(parts))
    folder.write(form, content)
    one, three = (
        folder.run("check", form, "--no-cache", "--format", "json", "--jobs", jobs).stdout
        for jobs in "13"
    )
    assert one == three and one.count('"proved"') > 200 and '"erratum"' in one
