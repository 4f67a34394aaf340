// Upper bounds from random information sets. Each step swaps one column of the set, and looks at
// the rows of the generator and at some of their sums in pairs. Finding nothing proves nothing.

#include <cmath>
#include <random>

#include "distance/searches.hpp"

namespace hqc {
namespace {

// Pairs with this many rows cost about as much as the swap before them.
constexpr int kPairedRows = 12;

class Walk {
 public:
  Walk(const BitMatrix& generator, const Indices& columns, std::uint64_t seed, int lightest,
       Worker& worker)
      : rows_(generator),
        columns_(columns),
        random_(seed),
        lightest_(lightest),
        worker_(worker),
        pivots_(generator.rows()),
        mask_(generator.planes()),
        offset_(generator.planes()) {}

  int lightest() const { return lightest_; }

  void swap_column() {
    worker_.poll();
    const int row = random_() % rows_.rows();
    int plane = random_() % rows_.planes();
    while (!rows_.at(row, plane)) plane = (plane + 1) % rows_.planes();
    Word bits = rows_.at(row, plane);
    for (int skipped = random_() % bit_count(bits); skipped > 0; skipped--) bits &= bits - 1;
    mask_[plane] = bits & -bits;
    loops().reduce(rows_, row, row + 1, mask_.data(), pivots_.data());
    mask_[plane] = 0;
  }

  void look() {
    std::fill(offset_.begin(), offset_.end(), 0);
    scan();
    for (int i = 0; i < kPairedRows; i++) {
      const int row = random_() % rows_.rows();
      for (int plane = 0; plane < rows_.planes(); plane++) offset_[plane] = rows_.at(row, plane);
      scan(row);
    }
  }

 private:
  void scan(int skipped = -1) {
    const int count = rows_.rows();
    for (int row = 0;
         (row = loops().scan(rows_, row, count, offset_.data(), lightest_ - 1)) < count; row++) {
      if (row == skipped) continue;
      std::vector<Word> word = offset_;
      int weight = 0;
      for (int plane = 0; plane < rows_.planes(); plane++)
        weight += bit_count(word[plane] ^= rows_.at(row, plane));
      if (worker_.report(word.data(), rows_.planes(), columns_)) lightest_ = weight;
    }
  }

  BitMatrix rows_;
  const Indices& columns_;
  std::mt19937_64 random_;
  int lightest_;
  Worker& worker_;
  Indices pivots_;
  std::vector<Word> mask_, offset_;
};

}  // namespace

void guess_light_word(const Code& code, double time, std::uint64_t seed, Team& team) {
  if (!code.fits_densely()) return;
  const BitMatrix& generator = code.generator(team);
  const int dimension = generator.rows();
  if (dimension == 0) return;
  const Indices columns = first_integers(code.length);
  const int planes = generator.planes();
  const double slowness = dense_bytes(dimension, code.length) > kCacheBytes ? kOutOfCache : 1;
  const double step_time =
      slowness * (kSwapTime + pivot_time(dimension, planes) +
                  (1 + kPairedRows) * (kSmallStepTime + scan_time(dimension, planes)));
  // Enough walks for several threads, but each long enough to forget the set from which it starts.
  const double steps = std::ceil(time / step_time);
  const double walks = std::ceil(steps / std::clamp(steps / 8, kFewestStepsPerRow * dimension,
                                                    kSpareSteps + kMostStepsPerRow * dimension));
  team.run(time, dense_bytes(dimension, code.length), [&](Worker& worker) {
    int lightest = code.length + 1;
    for (std::int64_t number = 0; number < walks; number++)
      worker.task([&] {
        Walk walk(generator, columns, (seed << 32) + number, lightest, worker);
        for (std::int64_t step = 0; step < steps / walks; step++) {
          walk.swap_column();
          walk.look();
        }
        lightest = walk.lightest();
      });
  });
}

}  // namespace hqc
