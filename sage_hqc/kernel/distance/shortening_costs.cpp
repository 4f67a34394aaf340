#include "distance/shortening_costs.hpp"

#include <cmath>

#include "distance/pairs.hpp"

namespace hqc {
namespace {

// Deeper than this no search ends, and the model would only take time.
constexpr int kMostLevels = 12;
constexpr std::size_t kMostKnown = 1 << 15;

// Keeps the leading bits of a large number, so that similar codes share one prediction.
int coarse(int value, int bits) {
  const int dropped = std::max(0, 32 - __builtin_clz(value | 1) - bits);
  return value >> dropped << dropped;
}

}  // namespace

ShorteningCosts::ShorteningCosts(const Code& code, const CheckGroup& group, int limit,
                                 bool exhaustive)
    : code_(code), group_(group), limit_(limit), exhaustive_(exhaustive) {
  for (const BlockRow& row : code.block_rows) levels_ += missed(row) >= 0;
  levels_ = std::min(levels_, kMostLevels);
}

ShorteningCosts::Options ShorteningCosts::look_up(int level, int dimension, int length) {
  if (dimension <= 0) return {{0, true}, kNever, kNever, kNever};
  dimension = coarse(dimension, 8);
  length = coarse(std::max(length, dimension), 6);
  const std::uint64_t key = key_of(level, dimension, length);
  if (auto found = known_.find(key); found != known_.end()) return found->second;
  const Options result = compute(level, dimension, length);
  if (known_.size() == kMostKnown) known_.clear();
  return known_[key] = result;
}

ShorteningCosts::Options ShorteningCosts::compute(int level, int dimension, int length) {
  const int planes = planes_for(length);
  Options result{SmallSearch::plan(dimension, length, planes, limit_), kNever, kNever, kNever};
  if (exhaustive_ && level < levels_) {
    // Made-up times, which also send every second code through the search for pairs.
    result.direct.time = kHugeTime;
    result.branching = kLayOutTime;
    result.pairs = result.splitting = level > 0 && limit_ >= 2 && dimension % 2 ? 0 : kNever;
    return result;
  }
  if (result.direct.time < kTrivialTime) return result;
  if (level < levels_) {
    const BlockRow& row = code_.block_rows[level];
    const double saving = std::min(group_.saving(level), binomial(row.size(), missed(row)));
    result.branching = kLayOutTime + kLayOutEntryTime * dimension * length +
                       walk(level, dimension, length, missed(row), row.size(), saving);
  }
  if (level > 0 && limit_ >= 2) {
    const int live = limit_ / 2, size = std::max(2, (length + live / 2) / live);
    const double children = live / (1.0 + missed(code_.block_rows[level - 1]));
    result.pairs = PairSearch::time(dimension, size, planes);
    // A recursion on the dimension, which stays shallow where pairs are of any use.
    if (result.pairs < std::min(result.fresh(), 1e15))
      result.splitting =
          result.pairs + children * (step_time(dimension, size, planes) +
                                     options(level, dimension - size + 1, length - size).fresh());
  }
  return result;
}

double ShorteningCosts::walk(int level, int dimension, int length, int missing, int open,
                             double saving) {
  const double size = 1.0 * length / std::max(1, limit_ / 2 + missing),
               rank = std::max(size - 1, 0.5);
  const int planes = planes_for(length);
  double time = 0, left = dimension;
  for (int step = 1; step <= missing; step++, left -= rank) {
    if (left < 4) return time;
    time += std::max(binomial(open - missing + step, step) / saving, 1.0) *
            step_time(left, size, planes);
  }
  // Checks differ in length, and the choices that leave most cost most.
  const double spread = missing && level >= 2 ? kUnevenDimensions : 0;
  const Options next =
      options(level + 1, std::lround(left + spread), std::lround(length - missing * size));
  return time + binomial(open, missing) / saving * next.best();
}

}  // namespace hqc
