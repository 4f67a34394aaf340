// The Brouwer-Zimmermann search: a light word is light on one of several disjoint information sets.
#pragma once

#include "core/code.hpp"
#include "distance/sums.hpp"

namespace hqc {

// Generator matrices of one code, and how many rows of each must be added.
struct Forms {
  std::vector<BitMatrix> matrices;
  Indices ranks, depths;
  Indices pivots;
  std::vector<Word> unused;

  // Reduces `basis` on disjoint sets of columns, enough for the words of weight <= limit.
  template <class Poller>
  void build(const BitMatrix& basis, int limit, double most_bytes, const Poller& poller) {
    const int dimension = basis.rows();
    const double bytes = dense_bytes(dimension, 64 * basis.planes());
    ranks.clear();
    for (int left = basis.support(unused); left > 0 && static_cast<int>(ranks.size()) <= limit;) {
      const std::size_t form = ranks.size();
      if (form > 0 && (2 * left < dimension || (form + 1) * bytes > most_bytes)) break;
      if (matrices.size() == form) matrices.emplace_back();
      matrices[form].assign(form ? matrices[form - 1] : basis);
      ranks.push_back(reduce_rows(matrices[form], unused.data(), pivots, poller));
      for (int pivot : pivots)
        if (pivot >= 0) unused[pivot >> 6] &= ~column_bit(pivot);
      left -= ranks.back();
    }
    choose_depths(dimension, limit);
  }

  void choose_depths(int dimension, int limit);
  double time(int dimension, int planes) const;
  void search(const Indices& columns, Sums& sums) const;
};

// The search for the many small codes that shortening leaves.
class SmallSearch {
 public:
  explicit SmallSearch(Worker& worker) : worker_(worker), sums_(worker) {}

  struct Plan {
    double time;
    bool whole_span;
  };
  static Plan plan(int dimension, int length, int planes, int limit);

  // If the information sets fall so badly that the search would take longer than `most_time`,
  // returns false without searching.
  bool search(const BitMatrix& basis, const Indices& columns, Plan plan, double most_time);

  static constexpr double kBytes = 2e6;

 private:
  Worker& worker_;
  Sums sums_;
  Forms forms_;
};

}  // namespace hqc
