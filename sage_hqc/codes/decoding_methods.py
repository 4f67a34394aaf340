"""A code's decoders."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from sage.misc.cachefunc import cached_method

from ..decoding.table import affordable_radius
from .base import CodeBase
from .decoders import SyndromeDecoder, majority_radius


class DecodingMethods(CodeBase):
    """The methods that choose and run a decoder."""

    def _iterative_name(self) -> str:
        return "BitFlipping" if self._facts.girth() == 4 else "MajorityLogic"

    def _iterative_default(self) -> str | None:
        """Name the iterative decoder, unless a table corrects more."""
        radius = majority_radius(self._facts)
        if radius < affordable_radius(self._facts.length):
            table = self._named_decoder("Table")
            if radius < table.decoding_radius():
                return None
        return self._iterative_name()

    def _default_for(self, options: Collection[str]) -> str:
        return self._iterative_name()

    @cached_property
    def _default_name(self) -> str:
        return self._iterative_default() or "Table"

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder: by default the one with the largest proven radius.

        That is ``"Table"`` if it corrects more errors than ``"MajorityLogic"``, or than
        ``"BitFlipping"`` where the girth is 4. Options without a name go to the latter two.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(3, 3, 3))
            sage: B.decoder()
            Table decoder for [27, 20] Kautz-Singleton code of ...
            sage: B.decoders_available()
            ['BeliefPropagation', 'BitFlipping', 'InformationSet', 'MajorityLogic',
             'NearestNeighbor', 'Peeling', 'Syndrome', 'Table']
        """
        if decoder_name is None:
            decoder_name = self._default_for(kwargs) if args or kwargs else self._default_name
        return self._named_decoder(decoder_name, *args, **kwargs)

    @cached_method
    def _named_decoder(self, name: str, *args: Any, **kwargs: Any) -> Any:
        if name not in self._registered_decoders:
            raise ValueError(
                f"there is no decoder {name!r}; choose from {self.decoders_available()}"
            )
        # Sage registers its own class again with every new code.
        kind = SyndromeDecoder if name == "Syndrome" else self._registered_decoders[name]
        return kind(self, *args, **kwargs)

    def decode_to_message(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        r"""
        Correct the errors in ``word`` and return its message. Further arguments go to the decoder.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(5, 5, 2))
            sage: channel = channels.StaticErrorRateChannel(B.ambient_space(), 2)
            sage: B.decode_to_message(channel(B.encode(vector(GF(2), [1, 0, 1, 1]))))
            (1, 0, 1, 1)
        """
        # Sage's version also hands the decoder's arguments to the encoder, which refuses them.
        return self.unencode(self.decode_to_code(word, decoder_name, *args, **kwargs))
