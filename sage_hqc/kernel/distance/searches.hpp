// The searches for light words. Times are estimates for one thread, in nanoseconds.
#pragma once

#include <array>
#include <cstdint>

#include "core/code.hpp"

namespace hqc {

// An exact search reports to the team at least one word from each orbit of the nonzero words
// of weight <= team.limit(), unless the team has what it wants before that.
struct ExactSearch {
  double (*time)(const Code& code, int dimension, Team& team);
  void (*run)(const Code& code, int dimension, Team& team);
};

extern const ExactSearch kShortening, kClusters, kBrouwerZimmermann;

// The same contract, for the nonempty stopping sets.
extern const ExactSearch kStoppingSets;

// For tests: clusters without a bound, and with the efforts 0, 1 and 3.
extern const std::array<ExactSearch, 4> kFixedClusters, kFixedStoppingSets;

// For tests: shortening that branches on every block row, so that small codes reach its depths.
extern const ExactSearch kExhaustiveShortening;

// Spends about `time` on random information sets, for the lightest word that turns up.
void guess_light_word(const Code& code, double time, std::uint64_t seed, Team& team);

// The same for about `time` of decoding from forced bits, which needs no dense matrix.
void guess_by_decoding(const Code& code, double time, std::uint64_t seed, Team& team);

}  // namespace hqc
