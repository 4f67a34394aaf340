// What the kernel finds in a Tanner graph. Times are for one thread, in nanoseconds.
#pragma once

#include <array>
#include <cstdint>

#include "core/code.hpp"

namespace hqc {

// Spends at most about `time` on finding column permutations that permute the checks.
std::vector<Indices> find_symmetries(const Code& code, double time, const Team& team);

// The length of a shortest cycle in the Tanner graph, or 0 if it has none.
int girth(const Code& code, const Team& team);

// Triples (size, share, walks) for the cycles of a length: they number the sum of
// size * walks / (2 * share).
std::vector<std::array<std::int64_t, 3>> count_cycles(const Code& code, int length, Team& team);

}  // namespace hqc
