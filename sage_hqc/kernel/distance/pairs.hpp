// Finds the words that have at most two ones in every check of a block row.
//
// Such a word is a sum of at most two pivot rows per check. These sums are first formed on just
// 64 other columns, where a wrong one is nearly always too heavy.
#pragma once

#include "core/code.hpp"

namespace hqc {

// Columns of a code, renumbered so that each check of one block row is a range of bits.
struct Layout {
  Indices columns;  // by bit
  Indices slot_of;  // by bit
  Indices starts;   // by slot, and one more
  int slots() const { return static_cast<int>(starts.size()) - 1; }
};

class PairSearch {
 public:
  explicit PairSearch(Worker& worker) : worker_(worker) {}

  // `live` lists the slots on which the basis may be nonzero. If the pivots fall so badly that
  // the search would take longer than `most_time`, returns false without searching.
  bool search(const BitMatrix& basis, const Layout& layout, const Indices& live, double most_time);

  static double time(int dimension, double check_size, int planes);

 private:
  // The rows with a pivot in one check, and the filter bits of all sums of at most two of them.
  struct Group {
    Indices rows;
    std::vector<Word> sums;
    int size() const { return static_cast<int>(sums.size()); }
  };

  void make_filter(const Indices& live);
  void make_groups();
  void make_inner_table();
  void descend(int group, Word offset);
  void examine(int inner_index);
  void add_choice(const Group& group, int choice);

  Worker& worker_;
  const Layout* layout_ = nullptr;
  BitMatrix reduced_, inner_;
  Indices pivots_, group_of_, choices_;
  std::vector<Word> all_, filter_, outer_, word_;
  std::vector<Group> groups_;
  int group_count_ = 0, first_inner_ = 0, filter_limit_ = 0;
};

}  // namespace hqc
