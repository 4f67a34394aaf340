// Elimination of H with its pivots as early as possible in a given order of the columns.
#pragma once

#include "core/code.hpp"

namespace hqc {

class OrderedElimination {
 public:
  // Uses only the columns in `order`. Each of the first `most_free` that are no pivot, and then
  // the syndrome if there is one, becomes a row of `sums`: the pivots whose columns add up to it.
  template <class Poller>
  void run(const Code& code, const Indices& order, const Indices* syndrome, int most_free,
           const Poller& poller) {
    const int count = static_cast<int>(order.size());
    row_of_.assign(code.checks.size(), -1);
    int rows = 0;
    for (int column : order)
      for (int check : code.columns[column])
        if (row_of_[check] < 0) row_of_[check] = rows++;
    reduced_.make_zero(rows, count + 1);
    for (int place = 0; place < count; place++)
      for (int check : code.columns[order[place]]) reduced_.set(row_of_[check], place);
    for (int check : syndrome ? *syndrome : Indices{}) reduced_.set(row_of_[check], count);
    mask_.assign(reduced_.planes(), ~Word{0});
    reduce_rows(reduced_, mask_.data(), places_, poller);

    sum_of_.assign(count + 1, 0);
    pivots.assign(rows, -1);
    for (int row = 0; row < rows; row++)
      if (places_[row] >= 0) sum_of_[places_[row]] = -1, pivots[row] = order[places_[row]];
    free.clear();
    std::fill(mask_.begin(), mask_.end(), 0);
    for (int place = 0; place <= count; place++) {
      if (place < count ? sum_of_[place] < 0 || static_cast<int>(free.size()) == most_free
                        : !syndrome)
        continue;
      mask_[place >> 6] |= column_bit(place);
      sum_of_[place] = static_cast<int>(free.size());
      if (place < count) free.push_back(order[place]);
    }
    sums.make_zero(static_cast<int>(free.size()) + bool(syndrome), std::max(rows, 1));
    for (int row = 0; row < rows; row++)
      for (int plane = 0; plane < reduced_.planes(); plane++)
        for_each_bit(reduced_.at(row, plane) & mask_[plane], plane,
                     [&](int place) { sums.set(sum_of_[place], row); });
  }

  Indices pivots;  // by bit of a sum: its column
  Indices free;    // by row of `sums`: its column
  BitMatrix sums;

 private:
  BitMatrix reduced_;
  Indices row_of_, places_, sum_of_;
  std::vector<Word> mask_;
};

}  // namespace hqc
