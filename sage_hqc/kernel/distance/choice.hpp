// A growing set of checks in one block row, compared with its images under a group.
//
// Of each orbit of words, the search needs only the one whose missed checks come first in
// lexicographic order. So it drops a set, and all its extensions, if an image comes before it.
#pragma once

#include <map>

#include "core/check_group.hpp"

namespace hqc {

class Choice {
 public:
  // Starts empty, to choose `size` of the `slots` checks of a block row. `elements` keep the
  // earlier choices.
  void reset(const CheckGroup& group, const Indices& elements, int row, int slots, int size);

  const Indices& slots() const { return slots_; }
  int missing() const { return size_ - static_cast<int>(slots_.size()); }
  int actions() const { return static_cast<int>(labels_.size()); }

  // Adds a slot above all others. Returns false instead, if an image would come before the set
  // however it is completed.
  bool add(int slot);
  void remove_last();

  // The elements that also keep this choice.
  const Indices& stabiliser();

  // A bound on the storage of the tries.
  static constexpr double kBytes = 4.2e6;

 private:
  // A set, with the slots that `add` accepts next. Its children are consecutive.
  struct Node {
    Word next = 0;
    int first_child = -1;
  };

  bool try_add(int slot, int& budget);
  bool may_complete(int& budget);
  void pop();
  bool expand(int node);
  const Word* images();

  const CheckGroup* group_ = nullptr;
  int row_ = 0, slot_count_ = 0, size_ = 0;
  Indices elements_, labels_, slots_, stabiliser_;
  // Sets are compared on their first 64 slots; a tie there only costs some pruning.
  std::vector<Word> moved_;  // by slot, then action: the image of the slot
  std::vector<Word>
      images_;              // by size of the set, then action: its image. Action 0 is the identity.
  std::size_t imaged_ = 0;  // the size up to which `images_` is current
  std::vector<char> keeps_;  // by label

  // The second block row meets the same sets after every choice in the first, so it keeps the
  // verdicts in a trie for each list of actions. They are the same with or without it.
  std::vector<Node> nodes_;
  std::map<Indices, int> roots_;
  Indices path_;  // by size of the set: its node, or -1
};

}  // namespace hqc
