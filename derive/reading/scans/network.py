"""The network in RapidOCR's package that reads one line of print.

It is run directly. RapidOCR's own code, which can download models, is never imported.
"""

from __future__ import annotations

import os
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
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
    # These would keep memory for every width of line.
    options.enable_cpu_mem_arena = options.enable_mem_pattern = False
    options.log_severity_level = 4
    session = onnxruntime.InferenceSession(str(path), options, providers=["CPUExecutionProvider"])
    listed = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    signs = enumerate(map(_western, ["", *listed, " "]))
    kept = {number: sign for number, sign in signs if sign is not None}
    return session, list(kept.values()), np.array(list(kept))


def read_signs(line: Pixels, stretch: float = 1) -> list[Sign]:
    """`line` is grey. The time goes with its width, once that is multiplied by `stretch`."""
    with _LOADING:
        session, signs, numbers = _load()
    import cv2

    height, width = line.shape
    steps = min(max(round(stretch * width * _HEIGHT / height / _STEP), 2), _WIDEST // _STEP)
    method = cv2.INTER_AREA if height > _HEIGHT else cv2.INTER_CUBIC
    scaled = cv2.resize(line, (steps * _STEP, _HEIGHT), interpolation=method)
    batch = np.repeat(scaled[None, None].astype(np.float32) / 127.5 - 1, 3, axis=1)
    chances = session.run(None, {session.get_inputs()[0].name: batch})[0][0][:, numbers]
    best = chances.argmax(axis=1)
    starts = np.flatnonzero(np.diff(best, prepend=-1)).tolist()
    return [
        Sign(signs[best[a]], (a + b) / 2 * width / len(best), float(chances[a:b, best[a]].max()))
        for a, b in zip(starts, [*starts[1:], len(best)], strict=True)
        if best[a]
    ]
