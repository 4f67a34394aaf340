// Ordered statistics decoding, for when belief propagation ends on no codeword.
#pragma once

#include "core/code.hpp"

namespace hqc {

// Blames the syndrome on the received bits that the beliefs doubt most. A positive order also
// tries each other bit, and the pairs among that many. Returns the ones of the likeliest word.
Indices ordered_statistics(const Code& code, int order, const std::vector<double>& channel,
                           const std::vector<double>& beliefs, const Team& team);

inline double ordered_statistics_bytes(const Code& code) {
  return 2 * dense_bytes(code.checks.size(), code.length);
}

}  // namespace hqc
