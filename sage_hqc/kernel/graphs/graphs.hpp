// What the kernel finds in a Tanner graph. Times are for one thread, in nanoseconds.
#pragma once

#include <array>
#include <cstdint>

#include "core/code.hpp"

namespace hqc {

struct Symmetries {
  std::vector<Indices> generators;
  bool complete;  // whether more time would find no more
};

// Spends at most about `time` on finding column permutations that permute the checks.
Symmetries find_symmetries(const Code& code, double time, const Team& team);

// Disjoint sets of checks that each hold every column once, as far as a fixed budget finds them.
Lists find_block_rows(const Code& code, const Team& team);

// Reports at least one from each orbit of the absorbing sets with at most team.limit() columns
// and `odd` odd checks.
void find_absorbing_sets(const Code& code, int odd, Team& team);
double absorbing_time(const Code& code, int odd, const Team& team);

// The length of a shortest cycle in the Tanner graph, or 0 if it has none.
int girth(const Code& code, const Team& team);

// Triples (size, share, walks) for the cycles of a length: they number the sum of
// size * walks / (2 * share).
std::vector<std::array<std::int64_t, 3>> count_cycles(const Code& code, int length, Team& team);

}  // namespace hqc
