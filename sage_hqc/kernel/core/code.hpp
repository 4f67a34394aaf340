// A binary code, given by its checks, with the structure that the searches use.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "core/bit_matrix.hpp"
#include "core/simd.hpp"
#include "core/team.hpp"

namespace hqc {

// Many lists of integers in one array.
struct Lists {
  struct Range {
    const int *first, *last;
    const int* begin() const { return first; }
    const int* end() const { return last; }
    int size() const { return static_cast<int>(last - first); }
  };

  Indices starts{0}, items;

  int size() const { return static_cast<int>(starts.size()) - 1; }
  Range operator[](int i) const { return {items.data() + starts[i], items.data() + starts[i + 1]}; }
  template <class Items>
  void append(const Items& list) {
    items.insert(items.end(), list.begin(), list.end());
    starts.push_back(static_cast<int>(items.size()));
  }
  // For each value below `values`, the lists that hold it.
  Lists transposed(int values) const;
};

// Checks that hold every column exactly once.
struct BlockRow {
  Indices checks;
  Indices slot_of;  // by column: the place in `checks` of the check that holds it
  int size() const { return static_cast<int>(checks.size()); }
};

// The orbits that meet `points`. Each starts with its earliest member in `points`.
Lists orbits_of(const Indices& points, const std::vector<Indices>& permutations, int degree);

Indices first_integers(int count);

// How a search should go about one weight, and how long it should take.
struct Plan {
  double time;
  int effort;
};

class CheckGroup;

class Code {
 public:
  // Throws std::invalid_argument unless every block row and symmetry really is one.
  Code(int length, Lists checks, const Lists& block_rows, std::vector<Indices> symmetries,
       const Team& team);
  ~Code();

  const int length;
  const Lists checks;                     // the columns of each check
  const Lists columns;                    // the checks of each column
  const std::vector<Indices> symmetries;  // column permutations that permute the checks
  std::vector<BlockRow> block_rows;       // those with the most checks first
  Lists orbits;                           // of the columns, under the symmetries

  // Light words of a subcode whose words do not count, and those that hold each column. With
  // these, a search need only find the words that are lightest in their cosets.
  Lists ignored, ignored_at;

  // Whether it permutes the rows of H, repeated ones included.
  bool permutes_checks(const Indices& permutation, const Team& team) const;

  // Whether a generator matrix can be made within the memory budget.
  bool fits_densely() const;

  // No two columns share more checks than this.
  int overlap(const Team& team) const;

  // Makes a plan once for each key.
  Plan plan(const Indices& key, const std::function<Plan()>& make) const;

  // Both are built on first use. The generator is systematic.
  const BitMatrix& generator(const Team& team) const;
  const CheckGroup& check_group(const Team& team) const;

 private:
  void add_block_row(Lists::Range members);

  // The number of checks that hold exactly these columns.
  int count_copies(const Indices& members, int mark, Indices& marked_by) const;

  mutable std::mutex mutex_;
  mutable std::map<Indices, Plan> plans_;
  mutable int overlap_ = -1;
  mutable std::unique_ptr<BitMatrix> generator_;
  mutable std::unique_ptr<CheckGroup> check_group_;
};

// loops().reduce on all rows, in slices between which `poller` may cancel it. Returns the rank.
template <class Poller>
int reduce_rows(BitMatrix& matrix, const Word* allowed, Indices& pivots, const Poller& poller) {
  pivots.resize(matrix.rows());
  for (int row = 0; row < matrix.rows(); row += kRowsPerPoll) {
    poller.poll();
    loops().reduce(matrix, row, std::min(row + kRowsPerPoll, matrix.rows()), allowed,
                   pivots.data());
  }
  return static_cast<int>(pivots.size() - std::count(pivots.begin(), pivots.end(), -1));
}

}  // namespace hqc
