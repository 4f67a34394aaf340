// What the kernel computes. Times are estimates for one thread, in nanoseconds.
#pragma once

#include <array>
#include <cstdint>

#include "code.hpp"

namespace hqc {

// An exact search reports to the team at least one word from each orbit of the nonzero words
// of weight <= team.limit(), unless the team has what it wants before that.
struct ExactSearch {
  double (*time)(const Code& code, int dimension, Team& team);
  void (*run)(const Code& code, int dimension, Team& team);
};

extern const ExactSearch kShortening, kClusters, kBrouwerZimmermann;

// Spends about `time` on random information sets, for the lightest word that turns up.
void guess_light_word(const Code& code, double time, std::uint64_t seed, Team& team);

// Spends at most about `time` on finding column permutations that permute the checks.
std::vector<Indices> find_symmetries(const Code& code, double time, const Team& team);

// The number of words of each weight in the orbits of the words that the team has collected.
std::vector<std::int64_t> count_orbits(const Code& code, Team& team);

// The length of a shortest cycle in the Tanner graph, or 0 if it has none.
int girth(const Code& code, const Team& team);

// Triples (size, share, walks) for the cycles of a length: they number the sum of
// size * walks / (2 * share).
std::vector<std::array<std::int64_t, 3>> count_cycles(const Code& code, int length, Team& team);

}  // namespace hqc
