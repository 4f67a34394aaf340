// Looks for slopes whose array code has no short cycle, and no light word that is easy to find.
#pragma once

#include "core/team.hpp"
#include "design/ring.hpp"

namespace hqc {

struct Demands {
  int slopes, girth, distance, dimension;
};

struct Catch {
  // Empty if nothing met the demands. The word is the lightest that was seen, and proves no more.
  Indices slopes, word;
  int dimension = 0;
  // How near the others came: the most slopes and how often, and the largest upper bound.
  int deepest = 0, heaviest = 0;
  std::int64_t hits = 0;
  // Whether no slopes that begin with the given ones have the girth.
  bool exhausted = false;
};

// Starts from the slopes `first`. If those are all, only they are examined.
Catch hunt(const Ring& ring, const Indices& points, const Indices& first, const Demands& demands,
           double time, std::uint64_t seed, const Team& team);

}  // namespace hqc
