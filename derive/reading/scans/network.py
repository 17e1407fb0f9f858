"""The network in RapidOCR's package that reads one line of print.

It is run directly. RapidOCR's own code, which can download models, is never imported.
"""

from __future__ import annotations

import os
import threading
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from derive.reading.scans.images import BadScan, require

#: Rows of pixels: shades of grey, a mask, or labels.
Pixels = NDArray[Any]
_MODEL = "PP-OCRv6_rec_small.onnx"
#: It takes lines of this height, and gives one guess for every `_STEP` pixels.
_HEIGHT, _STEP = 48, 8
_WIDEST = 6400
#: It also knows Chinese, whose numerals look like these signs.
_LOOKALIKES = {"一": "-", "十": "+", "二": "=", "〇": "0", "・": "·", "。": "."}
_LOADING = threading.Lock()


@dataclass(frozen=True)
class Sign:
    text: str
    #: Roughly where its middle is, in pixels from the left of the line.
    at: float
    confidence: float


def require_engine() -> None:
    require("ocr", "reading a scan", "rapidocr", "onnxruntime", "cv2", "PIL")


def model_path() -> Path:
    require_engine()
    package = find_spec("rapidocr")
    path = Path((package and package.origin) or "").parent / "models" / _MODEL
    if not path.is_file():
        raise BadScan(
            f"this version of rapidocr has no model {path.name}; "
            'in a clone of Derive, run: pip install ".[ocr]"'
        )
    return path


def _western(sign: str) -> str | None:
    if "\uff00" < sign < "\uff5f":
        return unicodedata.normalize("NFKC", sign)
    is_western = sign < "\u2460" and all(unicodedata.category(each) != "Lo" for each in sign)
    return sign if is_western else _LOOKALIKES.get(sign)


@cache
def _load() -> tuple[Any, list[str], Pixels]:
    """The network; the signs that may be read, of which the first is none; and their numbers."""
    path = model_path()
    # ONNX Runtime reports its use to Microsoft, unless it is told not to before it is loaded.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Derive's threads share the lines, so a reading is the same on any number of cores.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # It would keep a plan for every width of line.
    options.enable_mem_pattern = False
    options.log_severity_level = 4
    session = onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])
    listed = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    signs = enumerate(map(_western, ["", *listed, " "]))
    kept = {number: sign for number, sign in signs if sign is not None}
    return session, list(kept.values()), np.array(list(kept))


def steps_for(line: Pixels, stretch: float = 1) -> int:
    """The time to read a line goes with this."""
    height, width = line.shape
    return int(min(max(round(stretch * width * _HEIGHT / height / _STEP), 2), _WIDEST // _STEP))


def _decoded(chances: Pixels, signs: list[str], width: int) -> list[Sign]:
    best = chances.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1)).tolist()
    return [
        Sign(signs[best[a]], (a + b) / 2 * width / len(best), float(chances[a:b, best[a]].max()))
        for a, b in pairwise([*starts, len(best)])
        if best[a]
    ]


def read_together(lines: Sequence[Pixels], stretch: float = 1) -> list[list[Sign]]:
    """Grey lines, side by side. For short ones, that takes half the time of reading each alone."""
    with _LOADING:
        session, signs, numbers = _load()
    import cv2

    steps = [steps_for(line, stretch) for line in lines]
    starts = [0, *accumulate(count + 1 for count in steps)]
    strip = np.full((_HEIGHT, (starts[-1] - 1) * _STEP), 255, np.float32)
    for line, start, count in zip(lines, starts, steps, strict=False):
        method = cv2.INTER_AREA if len(line) > _HEIGHT else cv2.INTER_CUBIC
        scaled = cv2.resize(line, (count * _STEP, _HEIGHT), interpolation=method)
        strip[:, start * _STEP : (start + count) * _STEP] = scaled
    batch = np.repeat(strip[None, None] / 127.5 - 1, 3, axis=1)
    chances = session.run(None, {session.get_inputs()[0].name: batch})[0][0][:, numbers]
    return [
        _decoded(chances[start : start + count], signs, line.shape[1])
        for line, start, count in zip(lines, starts, steps, strict=False)
    ]


def read_signs(line: Pixels, stretch: float = 1) -> list[Sign]:
    return read_together([line], stretch)[0]
