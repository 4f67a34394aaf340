#include "distance/pairs.hpp"

#include <cmath>

namespace hqc {
namespace {

// The inner table, at 8 bytes a row, stays in the first-level cache.
constexpr int kInnerRows = 3072;

double up_to_two_of(double rows) { return 1 + rows * (rows + 1) / 2; }

}  // namespace

double PairSearch::time(int dimension, double check_size, int planes) {
  if (check_size > kLongestPairedCheck) return kNever;
  const double rank = std::max(check_size - 1, 1.0), whole = std::floor(dimension / rank);
  const double sums = std::pow(up_to_two_of(rank), whole) * up_to_two_of(dimension - whole * rank);
  // Small checks make a poor filter.
  const double passing = std::pow(up_to_two_of(rank) / std::exp2(rank), 32 / (rank + 1));
  return kPairsStartTime + dimension * (kSmallStepTime + pivot_time(dimension, planes)) +
         scan_time(sums, 1) + kSmallStepTime * sums * passing * passing;
}

// The pivots lie in the first checks, so the filter takes its bits from the last.
void PairSearch::make_filter(const Indices& live) {
  const int rows = reduced_.rows();
  filter_.assign(rows, 0);
  filter_limit_ = 0;
  int used = 0;
  for (auto slot = live.rbegin(); slot != live.rend() && used < 60; ++slot) {
    filter_limit_ += 2;
    for (int bit = layout_->starts[*slot], end = layout_->starts[*slot + 1];
         bit < end && used < 64;) {
      const int count = std::min({end - bit, 64 - used, 64 - (bit & 63)});
      const Word mask = ~Word{0} >> (64 - count);
      for (int row = 0; row < rows; row++)
        filter_[row] |= (reduced_.at(row, bit >> 6) >> (bit & 63) & mask) << used;
      bit += count;
      used += count;
    }
  }
}

void PairSearch::make_groups() {
  group_count_ = 0;
  group_of_.assign(layout_->slots(), -1);
  for (int row = 0; row < reduced_.rows(); row++) {
    int& index = group_of_[layout_->slot_of[pivots_[row]]];
    if (index < 0) {
      index = group_count_++;
      if (static_cast<int>(groups_.size()) == index) groups_.emplace_back();
      groups_[index].rows.clear();
    }
    groups_[index].rows.push_back(row);
  }
  std::sort(groups_.begin(), groups_.begin() + group_count_, [](const Group& a, const Group& b) {
    return std::make_pair(a.rows.size(), a.rows[0]) < std::make_pair(b.rows.size(), b.rows[0]);
  });
  // The order is: nothing; then each row alone, followed by its sums with the earlier rows.
  for (int index = 0; index < group_count_; index++) {
    Group& group = groups_[index];
    group.sums.resize(static_cast<std::size_t>(up_to_two_of(group.rows.size())));
    Word* sum = group.sums.data();
    *sum++ = 0;
    for (std::size_t i = 0; i < group.rows.size(); i++) {
      const Word term = *sum++ = filter_[group.rows[i]];
      for (std::size_t j = 0; j < i; j++) *sum++ = term ^ filter_[group.rows[j]];
    }
  }
}

void PairSearch::add_choice(const Group& group, int choice) {
  if (choice == 0) return;
  int i = 0, j = choice - 1;
  while (j > i) j -= ++i;
  for (int plane = 0; plane < reduced_.planes(); plane++)
    word_[plane] ^=
        reduced_.at(group.rows[i], plane) ^ (j ? reduced_.at(group.rows[j - 1], plane) : 0);
}

// Multiplies out the last groups, as long as the others will reuse the table often enough.
void PairSearch::make_inner_table() {
  double outer = 1;
  for (int index = 0; index + 1 < group_count_; index++) outer *= groups_[index].size();
  first_inner_ = group_count_ - 1;
  int size = groups_[first_inner_].size();
  while (first_inner_ > 0) {
    const int factor = groups_[first_inner_ - 1].size();
    if (1.0 * size * factor > kInnerRows || (outer /= factor) < size / 4) break;
    size *= factor;
    first_inner_--;
  }
  inner_.reshape(size, 1);
  Word* table = reinterpret_cast<Word*>(inner_.blocks());
  const Group& last = groups_[group_count_ - 1];
  std::copy(last.sums.begin(), last.sums.end(), table);
  for (int index = group_count_ - 2, filled = last.size(); index >= first_inner_; index--) {
    const Group& group = groups_[index];
    for (int choice = 1; choice < group.size(); choice++) {
      const Word term = group.sums[choice];
      for (int i = 0; i < filled; i++) table[choice * filled + i] = table[i] ^ term;
    }
    filled *= group.size();
  }
}

void PairSearch::examine(int inner_index) {
  word_.assign(reduced_.planes(), 0);
  for (int index = group_count_ - 1; index >= first_inner_; index--) {
    add_choice(groups_[index], inner_index % groups_[index].size());
    inner_index /= groups_[index].size();
  }
  for (int index = 0; index < first_inner_; index++) add_choice(groups_[index], choices_[index]);
  int weight = 0;
  for (Word bits : word_) weight += bit_count(bits);
  if (0 < weight && weight <= worker_.limit())
    worker_.report(word_.data(), reduced_.planes(), layout_->columns);
}

void PairSearch::descend(int index, Word offset) {
  worker_.poll();
  if (index + 1 < first_inner_) {
    auto time = [&] {
      double sums = inner_.rows();
      for (int later = index + 1; later < first_inner_; later++) sums *= groups_[later].size();
      return scan_time(sums, 1);
    };
    for (int& choice = choices_[index] = 0; choice < groups_[index].size(); choice++)
      worker_.share(time, [&] { descend(index + 1, offset ^ groups_[index].sums[choice]); });
    return;
  }
  worker_.task([&] {
    outer_.assign(1, 0);
    if (first_inner_ > 0) outer_ = groups_[index].sums;
    for (Word& sum : outer_) sum ^= offset;
    const int count = static_cast<int>(outer_.size());
    for (int i = 0, j = 0; loops().meet(outer_.data(), count, inner_, filter_limit_, i, j); j++) {
      worker_.poll();
      choices_[index] = i;
      examine(j);
    }
  });
}

bool PairSearch::search(const BitMatrix& basis, const Layout& layout, const Indices& live,
                        double most_time) {
  layout_ = &layout;
  reduced_.assign(basis);
  all_.assign(basis.planes(), ~Word{0});
  reduce_rows(reduced_, all_.data(), pivots_, worker_);
  make_filter(live);
  make_groups();
  double sums = 1;
  for (int index = 0; index < group_count_; index++) sums *= groups_[index].size();
  if (scan_time(sums, 1) > most_time) return false;
  make_inner_table();
  choices_.assign(group_count_, 0);
  descend(0, 0);
  return true;
}

}  // namespace hqc
