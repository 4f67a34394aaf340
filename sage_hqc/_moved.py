"""Saved objects name their classes and functions by module, so old module names stay loadable."""

import sys

from .codes import decoders
from .qary import evaluation, fields, sources

sys.modules.update(
    {
        "sage_hqc.decoding.decoders": decoders,
        "sage_hqc.evaluation": evaluation,
        "sage_hqc.fields": fields,
        "sage_hqc.sources": sources,
    }
)
