// Sets of columns, kept as one member of each orbit under the symmetries of a code.
#pragma once

#include "core/code.hpp"

namespace hqc {

// Distinct sorted sets in one array, with a hash table over them.
class SetTable {
 public:
  const Lists& sets() const { return sets_; }
  // The number of a set, or -1.
  int find(const Indices& set) const { return slots_[slot_of(set.data(), set.size())]; }
  // Returns whether the set is new. Throws std::length_error past the memory budget.
  bool insert(const Indices& set);

 private:
  std::size_t slot_of(const int* set, std::size_t size) const;

  Lists sets_;
  Indices slots_ = Indices(16, -1);
};

// Each orbit by its lexicographically first member, and its size. Shorter sets come first.
struct Orbits {
  Lists firsts;
  std::vector<std::int64_t> sizes;
};

class OrbitCollector {
 public:
  OrbitCollector(const Code& code, const Team& team);

  // Takes a sorted set, from any thread.
  void add(const Indices& set);
  Orbits finish();

 private:
  bool list_group();
  // The first image of a set under the listed group, and the size of its orbit.
  std::pair<Indices, std::int64_t> first_image(const Indices& set) const;
  Orbits close_by_generators();

  const Code& code_;
  const Team& team_;
  // Empty if the group is too large to list.
  Lists elements_;
  // By column: the least column of its orbit, and the elements that take it there.
  Indices least_;
  Lists movers_;
  std::mutex mutex_;
  SetTable table_;
  std::vector<std::int64_t> sizes_;
};

}  // namespace hqc
