// A growing set of checks in one block row, compared with its images under a group.
//
// Of each orbit of words, the search needs only the one whose missed checks come first in
// lexicographic order. So it drops a set, and all its extensions, if an image comes before it.
#pragma once

#include "check_group.hpp"

namespace hqc {

class Choice {
 public:
  // Starts empty, in block row `row` of `slots` checks. `elements` keep the earlier choices.
  void reset(const CheckGroup& group, const Indices& elements, int row, int slots);

  const Indices& slots() const { return slots_; }
  int actions() const { return static_cast<int>(labels_.size()); }

  // Adds a slot above all others. If an image would then come first, refuses and returns false.
  bool add(int slot);
  void remove_last() { slots_.pop_back(); }

  // The elements that also keep this choice.
  const Indices& stabiliser();

 private:
  const CheckGroup* group_ = nullptr;
  int row_ = 0;
  Indices elements_, labels_, slots_, stabiliser_;
  // Sets are compared on their first 64 slots; a tie there only costs some pruning.
  std::vector<Word> moved_;   // by slot, then action: the image of the slot
  std::vector<Word> images_;  // by size of the set, then action: its image. Action 0 is the identity.
  std::vector<char> keeps_;   // by label
};

}  // namespace hqc
