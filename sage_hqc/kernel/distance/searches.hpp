// The searches for light words. Times are estimates for one thread, in nanoseconds.
#pragma once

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

// For tests: shortening that branches on every block row, so that small codes reach its depths.
extern const ExactSearch kExhaustiveShortening;

// Spends about `time` on random information sets, for the lightest word that turns up.
void guess_light_word(const Code& code, double time, std::uint64_t seed, Team& team);

// The number of words of each weight in the orbits of the words that the team has collected.
std::vector<std::int64_t> count_orbits(const Code& code, Team& team);

}  // namespace hqc
