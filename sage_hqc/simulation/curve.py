"""Measured error rates, with their confidence intervals."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ..binary.incidence import Array
from ..support.tabular import Tabular

AXES = {"bsc": "crossover probability", "awgn": "$E_b/N_0$ (dB)", "bec": "erasure probability"}


class ErrorPoint(NamedTuple):
    r"""
    The error rates at one channel ``parameter``.

    The counts are ``frames``, ``frame_errors`` and ``bit_errors``. ``frame_error_rate`` and
    ``bit_error_rate`` come with the pairs ``frame_interval`` and ``bit_interval``.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: point = simulate(CheckMatrixCode([[1, 1, 0], [0, 1, 1], [1, 0, 1]]), [0.1])[0]
        sage: point.frame_errors, point.bit_errors
        (100, 300)
    """

    parameter: float
    frames: Any
    frame_errors: Any
    bit_errors: Any
    frame_error_rate: float
    frame_interval: tuple[float, float]
    bit_error_rate: float
    bit_interval: tuple[float, float]


def measured_point(
    parameter: float, frames: int, wrong_bits: Array, length: int, confidence: float
) -> ErrorPoint:
    """Summarise ``frames`` trials, given the number of wrong bits in each that failed."""
    from scipy.special import betaincinv

    def interval(errors: float, trials: float) -> tuple[float, float]:
        """Clopper and Pearson's, which also holds when the trials stop at a number of errors."""
        tail = (1 - confidence) / 2
        low = betaincinv(errors, trials - errors + 1, tail) if errors else 0
        high = betaincinv(errors + 1, trials - errors, 1 - tail) if errors < trials else 1
        return float(low), float(high)

    errors, bits = len(wrong_bits), int(wrong_bits.sum())
    # Wrong bits come in bursts, so a burst of typical size counts as one independent error.
    burst = math.fsum(wrong_bits.astype(float) ** 2) / bits if bits else length
    return ErrorPoint(
        parameter,
        ZZ(frames),
        ZZ(errors),
        ZZ(bits),
        errors / frames,
        interval(errors, frames),
        bits / (frames * length),
        interval(bits / burst, frames * length / burst),
    )


class ErrorCurve(Tabular):
    r"""
    A sequence of measured points, which prints as a table. :func:`~sage_hqc.simulate` makes one.

    EXAMPLES::

        sage: from sage_hqc import *
        sage: simulate(ArrayCode(5, 4), [0], max_frames=1000)
        [25, 8] array code over GF(5) with 4 points and 5 slopes; bsc; table
        channel  frames  frame errors  FER       FER interval        BER       BER interval
        -------  ------  ------------  --------  ------------------  --------  ------------------
        0        1000    0             0.00e+00  0.00e+00..3.68e-03  0.00e+00  0.00e+00..3.68e-03
    """

    _headings = ("channel", "frames", "frame errors", "FER", "FER interval", "BER", "BER interval")
    _fields = (
        *ErrorPoint._fields[:5],
        "frame_low",
        "frame_high",
        "bit_error_rate",
        "bit_low",
        "bit_high",
    )

    def __init__(
        self, points: Iterable[ErrorPoint], channel: str, label: str, title: str = ""
    ) -> None:
        super().__init__(points)
        self._channel, self._label, self._described = channel, label, title

    def __reduce__(self) -> tuple[Any, ...]:
        return ErrorCurve, (self._rows, self._channel, self._label, self._described)

    def _title(self) -> str:
        return self._described or f"{self._label}; {self._channel}"

    def _cells(self, row: Any) -> tuple[str, ...]:
        return (
            f"{row.parameter:g}{' dB' if self._channel == 'awgn' else ''}",
            str(row.frames),
            str(row.frame_errors),
            f"{row.frame_error_rate:.2e}",
            "{:.2e}..{:.2e}".format(*row.frame_interval),
            f"{row.bit_error_rate:.2e}",
            "{:.2e}..{:.2e}".format(*row.bit_interval),
        )

    def _record(self, row: Any) -> tuple[Any, ...]:
        return (*row[:5], *row.frame_interval, row.bit_error_rate, *row.bit_interval)

    def plot(self, *others: "ErrorCurve", rate: str = "frame", **options: Any) -> Any:
        r"""
        Return a logarithmic plot of this curve and any others, with bars for the intervals.

        Points at which no error was seen are left out.

        INPUT:

        - ``others`` -- more curves for the same channel
        - ``rate`` -- ``"frame"`` (default) or ``"bit"``
        - ``options`` -- options of ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: from sage_hqc import *
            sage: a, b = (simulate(KautzSingletonCode(reed_solomon_code(5, n, 2)), [0.05, 0.1])
            ....:         for n in (3, 4))
            sage: a.plot(b, rate="bit")
            Graphics object consisting of 6 graphics primitives
        """
        if rate not in ("frame", "bit"):
            raise ValueError(f'rate must be "frame" or "bit", not {rate!r}')
        if not all(isinstance(curve, ErrorCurve) for curve in others):
            raise TypeError("only results of simulate can be added to the plot")
        if any(curve._channel != self._channel for curve in others):
            raise ValueError("the curves are for different channels, so they cannot share an axis")
        from ..plotting.series import series_picture

        series = []
        for curve in (self, *others):
            marks = [
                (
                    row.parameter,
                    getattr(row, f"{rate}_error_rate"),
                    *getattr(row, f"{rate}_interval"),
                )
                for row in curve
                if row.frame_errors
            ]
            if marks:
                series.append((curve._label, sorted(marks)))
        if not series:
            raise ValueError("no errors were seen, so there is nothing to plot; raise max_frames")
        defaults = {"scale": "semilogy", "axes_labels": [AXES[self._channel], f"{rate} error rate"]}
        return series_picture(series, joined=True, **defaults | options)
