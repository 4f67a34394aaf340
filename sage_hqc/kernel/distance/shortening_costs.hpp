// Predicts the time of each way to go on from a node of the shortening search.
//
// The model takes all checks of a block row to be equally long and independent. It steers the
// search, and has no bearing on whether the answer is right.
#pragma once

#include <array>
#include <unordered_map>

#include "core/check_group.hpp"
#include "distance/zimmermann.hpp"

namespace hqc {

class ShorteningCosts {
 public:
  // With `exhaustive`, every block row is branched on, whatever that costs.
  ShorteningCosts(const Code& code, const CheckGroup& group, int limit, bool exhaustive = false);

  // For a shortened code, before block row number `level`.
  struct Options {
    SmallSearch::Plan direct;  // search it as it is
    double branching;          // choose the missed checks of the next block row
    double pairs;              // PairSearch on the block row that has just been completed
    double splitting;          // that, plus the codes with one more missed check there
    double fresh() const { return std::min(direct.time, branching); }
    double best() const { return std::min(fresh(), splitting); }
  };
  Options options(int level, int dimension, int length) {
    const std::uint64_t key = key_of(level, dimension, length);
    auto& recent = recent_[(level * 613 + dimension * 131 + length) % recent_.size()];
    if (recent.first != key) recent = {key, look_up(level, dimension, length)};
    return recent.second;
  }

  // The time to miss `missing` more of the last `open` checks of a block row, and all after that.
  // Symmetry divides the number of choices by `saving`.
  double walk(int level, int dimension, int length, int missing, int open, double saving = 1);

  // The number of block rows of which a light word must miss zero or more checks.
  int levels() const { return levels_; }
  int missed(const BlockRow& row) const { return row.size() - limit_ / 2; }

  static double step_time(int dimension, double check_size, int planes) {
    return kStepTime + kStepRowTime * dimension +
           std::min<double>(dimension, check_size) * pivot_time(dimension, planes);
  }

 private:
  static std::uint64_t key_of(int level, int dimension, int length) {
    return std::uint64_t(level + 1) << 56 | std::uint64_t(std::max(dimension, 0)) << 28 |
           std::max(length, 0);
  }
  Options look_up(int level, int dimension, int length);
  Options compute(int level, int dimension, int length);

  const Code& code_;
  const CheckGroup& group_;
  const int limit_;
  const bool exhaustive_;
  int levels_ = 0;
  std::unordered_map<std::uint64_t, Options> known_;
  std::array<std::pair<std::uint64_t, Options>, 1024> recent_{};
};

}  // namespace hqc
