"""A code's decoders."""

from typing import Any

from sage.misc.cachefunc import cached_method

from .base import CodeBase


class DecodingMethods(CodeBase):
    """The methods that choose and run a decoder."""

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder: by default ``"MajorityLogic"``, or ``"BitFlipping"`` if the girth is 4.

        EXAMPLES::

            sage: from sage_hqc import *
            sage: B = KautzSingletonCode(reed_solomon_code(3, 3, 3))
            sage: B.decoder()
            Bit flipping decoder for [27, 20] Kautz-Singleton code of ...
            sage: B.decoders_available()
            ['BeliefPropagation', 'BitFlipping', 'InformationSet', 'MajorityLogic',
             'NearestNeighbor', 'Syndrome']
        """
        if decoder_name is None:
            decoder_name = "BitFlipping" if self.girth() == 4 else "MajorityLogic"
        return self._named_decoder(decoder_name, *args, **kwargs)

    @cached_method
    def _named_decoder(self, name: str, *args: Any, **kwargs: Any) -> Any:
        if name not in self._registered_decoders:
            raise ValueError(
                f"there is no decoder {name!r}; choose from {self.decoders_available()}"
            )
        return self._registered_decoders[name](self, *args, **kwargs)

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
