"""``sage-hqc simulate``: the error curve of a parity-check file."""

import argparse
from fractions import Fraction

from ..codes.kernel_decoders import DECODERS
from ..simulation.curve import ErrorCurve
from ..simulation.frames import CHANNELS
from ..simulation.simulate import simulate
from ..support.arguments import check_limit
from ..support.files import as_path, check_folder
from .files import add_file_options, code_of_file
from .options import Commands, add_threads, numbers
from .report import note

_DECODER_OPTIONS = ("iterations", "method", "schedule", "scale", "osd_order")
_PICTURES = (".png", ".svg", ".pdf")


def _values(text: str) -> list[float]:
    """Read a list such as 3,3.5 or 3:4:0.25."""
    values = []
    try:
        for part in text.split(","):
            first, last, step = map(Fraction, part.split(":") if ":" in part else (part, part, "1"))
            check_limit("the number of points", (last - first) // step, 2**10)
            values += [float(first + i * step) for i in range((last - first) // step + 1)]
    except (ValueError, ZeroDivisionError):
        values = []
    if not values:
        raise argparse.ArgumentTypeError(f"expected values such as 3,3.5 or 3:4:0.25, not {text!r}")
    return values


def add_command(commands: Commands) -> None:
    command = commands.add_parser("simulate", help="the error rates of a parity-check file")
    command.set_defaults(run=_simulate)
    add_file_options(command)
    command.add_argument(
        "values", type=_values, nargs="+", help="dB or probabilities, as in 3 3.5 or 3:4:0.25"
    )
    command.add_argument("--channel", choices=CHANNELS, default="awgn", help="(default: awgn)")
    command.add_argument(
        "--decoder", choices=DECODERS, help="(default: BeliefPropagation; Peeling for bec)"
    )
    command.add_argument("--method", choices=("sum-product", "min-sum"))
    command.add_argument("--schedule", choices=("flooding", "layered"))
    command.add_argument("--scale", type=float, help="of min-sum (default: 0.75)")
    command.add_argument("--iterations", type=int, help="the most rounds")
    command.add_argument("--osd-order", type=int, help="add ordered statistics of this order")
    command.add_argument("--frame-errors", type=float, default=100, help="(default: 100)")
    command.add_argument("--max-frames", type=float, default=1e6, help="(default: 1e6)")
    command.add_argument("--punctured", type=numbers, default=[], help="columns from 0, as in 0-63")
    command.add_argument("--seed", type=int, default=0)
    command.add_argument("-o", "--output", "--csv", metavar="FILE", help="write the points as CSV")
    command.add_argument("--plot", metavar="FILE", help="draw them, as .png, .svg or .pdf")
    add_threads(command)


def _report(curve: ErrorCurve, options: argparse.Namespace) -> None:
    if options.output:
        curve.to_csv(options.output)
    print(curve, flush=True)
    if options.plot and any(point.frame_errors for point in curve):
        curve.plot().save(str(as_path(options.plot)))
    elif options.plot:
        note("no errors were seen, so no picture is drawn; raise --max-frames")


def _simulate(options: argparse.Namespace) -> None:
    for path in filter(None, (options.output, options.plot)):
        check_folder(as_path(path))
    if options.plot and not options.plot.endswith(_PICTURES):
        raise ValueError(f"the picture's name must end in {', '.join(_PICTURES)}")
    B = code_of_file(options)
    given = {
        name: value for name in _DECODER_OPTIONS if (value := getattr(options, name)) is not None
    }
    peels = options.channel == "bec" and not given
    decoder = options.decoder or ("Peeling" if peels else "BeliefPropagation")
    # One column past the end is enough to be refused.
    ranges = (item if isinstance(item, range) else [item] for item in options.punctured)
    punctured = [column for each in ranges for column in each[: B.length() + 1]]
    values = [value for values in options.values for value in values]
    limits = {
        name: getattr(options, name) for name in ("frame_errors", "max_frames", "seed", "threads")
    }
    try:
        curve = simulate(
            B, values, options.channel, decoder, punctured=punctured, **limits, **given
        )
    except KeyboardInterrupt as interruption:
        if finished := getattr(interruption, "curve", None):
            _report(finished, options)
        raise
    _report(curve, options)
