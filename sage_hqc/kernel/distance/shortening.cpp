// The shortening search. A check that meets a word meets it twice, so a word of weight <= w
// misses all but w/2 checks of each block row. The search tries every choice of the first
// checks that it misses, shortens the code on them, and searches the small codes that are left.

#include <cmath>
#include <deque>
#include <tuple>

#include "distance/choice.hpp"
#include "distance/pairs.hpp"
#include "distance/searches.hpp"
#include "distance/shortening_costs.hpp"

namespace hqc {
namespace {

// A search of a shortened code gives way to branching if it turns out this many times as slow.
constexpr double kPatience = 3;

// The choice of missed checks in one block row.
struct Level : Layout {
  int depth = 0, missed = 0;
  Choice chosen;
};

class Shortening {
 public:
  Shortening(const Code& code, const CheckGroup& group, bool exhaustive, Worker& worker)
      : code_(code),
        group_(group),
        worker_(worker),
        costs_(code, group, worker.limit(), exhaustive),
        small_(worker),
        pairs_(worker),
        levels_(costs_.levels()),
        row_used_(code.block_rows.size()) {}

  // Searches the span of `basis`, whose support has `length` columns.
  void solve(const BitMatrix& basis, int length, const Indices& columns, int depth,
             const Indices& group) {
    if (basis.rows() == 0) return;
    const auto options = costs_.options(depth, basis.rows(), length);
    search_or(basis, columns, options.direct, options.branching,
              [&] { branch(basis, columns, depth, group); });
  }

 private:
  // Searches the code as it is, unless `go_on`, which should take `onward`, is the quicker way.
  template <class GoOn>
  void search_or(const BitMatrix& basis, const Indices& columns, SmallSearch::Plan plan,
                 double onward, GoOn go_on) {
    if (plan.time > onward) return go_on();
    worker_.share([&] { return plan.time; },
                  [&] {
                    if (!small_.search(basis, columns, plan, kPatience * onward)) go_on();
                  });
  }

  // Chooses the missed checks of one more block row.
  void branch(const BitMatrix& basis, const Indices& columns, int depth, const Indices& group) {
    Level& level = levels_[depth];
    level.depth = depth;
    const bool symmetric = depth < group_.rows() && group.size() > 1;
    bits_.clear();
    basis.support(mask_);
    for (int plane = 0; plane < basis.planes(); plane++)
      for_each_bit(mask_[plane], plane, [&](int bit) { bits_.push_back(bit); });

    // Symmetry needs the rows and checks in their fixed order. Without it any order will do.
    const int row = symmetric ? depth : most_promising_row(columns);
    Scratch moved(*this);
    lay_out(level, code_.block_rows[row], symmetric, basis, columns, moved.matrix);
    level.chosen.reset(group_, group, depth, level.slots(), level.missed);
    row_used_[row] = true;
    walk(level, moved.matrix, moved.matrix.support(mask_), 0);
    row_used_[row] = false;
  }

  // A matrix from a stack that keeps its storage.
  struct Scratch {
    explicit Scratch(Shortening& owner)
        : height(owner.height_),
          matrix(height < owner.stack_.size() ? owner.stack_[height]
                                              : owner.stack_.emplace_back()) {
      height++;
    }
    ~Scratch() { height--; }
    std::size_t& height;
    BitMatrix& matrix;
  };

  void count_bits(const BlockRow& row, const Indices& columns) {
    sizes_.assign(row.size(), 0);
    for (int bit : bits_) sizes_[row.slot_of[columns[bit]]]++;
  }

  // The row whose choices leave the least work, summed over all of them.
  int most_promising_row(const Indices& columns) {
    int best = -1;
    double least = kNever;
    for (std::size_t index = 0; index < code_.block_rows.size(); index++) {
      const BlockRow& row = code_.block_rows[index];
      if (row_used_[index] || costs_.missed(row) < 0) continue;
      count_bits(row, columns);
      const int missing =
          std::max<int>(0, costs_.missed(row) - std::count(sizes_.begin(), sizes_.end(), 0));
      work_.assign(missing + 1, 0);
      work_[0] = 1;
      for (int size : sizes_) {
        const double factor = size ? std::pow(kGainPerColumn, 1 - size) : 0;
        for (int count = missing; count > 0; count--) work_[count] += factor * work_[count - 1];
      }
      if (best < 0 || work_[missing] < least) {
        best = static_cast<int>(index);
        least = work_[missing];
      }
    }
    return best;
  }

  void lay_out(Level& level, const BlockRow& row, bool fixed_order, const BitMatrix& basis,
               const Indices& columns, BitMatrix& moved) {
    count_bits(row, columns);
    Indices order = first_integers(row.size()), next(row.size());
    // Empty checks first, as every word misses them; then long ones, which suit PairSearch.
    if (!fixed_order)
      std::sort(order.begin(), order.end(), [&](int a, int b) {
        return std::make_tuple(sizes_[a] > 0, -sizes_[a], a) <
               std::make_tuple(sizes_[b] > 0, -sizes_[b], b);
      });
    level.missed = costs_.missed(row);
    level.starts.assign(1, 0);
    level.slot_of.clear();
    for (int slot = 0; slot < row.size(); slot++) {
      next[order[slot]] = level.starts.back();
      level.starts.push_back(level.starts.back() + sizes_[order[slot]]);
      level.slot_of.resize(level.starts.back(), slot);
    }
    Indices position(columns.size());
    level.columns.resize(bits_.size());
    for (int bit : bits_)
      level.columns[position[bit] = next[row.slot_of[columns[bit]]]++] = columns[bit];
    moved.assign_moved(basis, position, static_cast<int>(bits_.size()));
  }

  // Returns the number of columns in the support of `shorter`, and leaves them in `mask_`.
  int shorten(const BitMatrix& basis, const Level& level, int slot, BitMatrix& shorter) {
    worker_.poll();
    mask_.resize(basis.planes());
    if (static_cast<int>(pivots_.size()) < basis.rows()) pivots_.resize(basis.rows());
    shorter.assign(basis);
    return loops().shorten(shorter, level.starts[slot], level.starts[slot + 1], mask_.data(),
                           pivots_.data());
  }

  // The words sought miss the chosen checks, and meet the other checks before slot `from`.
  // On entry `mask_` holds the support of `basis`, which has `length` columns.
  void walk(Level& level, const BitMatrix& basis, int length, int from) {
    const int dimension = basis.rows(), missing = level.chosen.missing();
    if (dimension == 0) return;
    const auto options = costs_.options(level.depth + 1, dimension, length);
    if (missing == 0) return finish(level, basis, length, from, options);
    const int open = level.slots() - from;
    const int last = last_first_miss(level, from, level.slots() - missing);
    auto go_on = [&] { miss_one(level, basis, length, from, last); };
    // A cheap stand-in for the estimate below.
    if (options.direct.time > kLeastChoiceTime * binomial(open, missing)) return go_on();
    const double onward = costs_.walk(level.depth, dimension, length, missing, open) /
                          std::max(1, level.chosen.actions());
    search_or(basis, level.columns, options.direct, onward, go_on);
  }

  // Tries each slot in [from, last] as the next missed check.
  void miss_one(Level& level, const BitMatrix& basis, int length, int from, int last) {
    const int dimension = basis.rows(), missing = level.chosen.missing();
    for (int slot = from; slot <= last; slot++) {
      if (!level.chosen.add(slot)) continue;
      auto time = [&] {
        return costs_.walk(level.depth, dimension, length, missing, level.slots() - slot) *
               missing / (level.slots() - slot);
      };
      worker_.share(time, [&] {
        Scratch shorter(*this);
        walk(level, shorter.matrix, shorten(basis, level, slot, shorter.matrix), slot + 1);
      });
      level.chosen.remove_last();
    }
  }

  // The next miss comes no later than the first check outside the support in `mask_`.
  int last_first_miss(const Level& level, int from, int last) const {
    for (int slot = from; slot < last; slot++) {
      int bit = level.starts[slot];
      while (bit < level.starts[slot + 1] && !(mask_[bit >> 6] & column_bit(bit))) bit++;
      if (bit == level.starts[slot + 1]) return slot;
    }
    return last;
  }

  // A word either misses one more check of this row, or has exactly two ones in all the rest.
  void finish(Level& level, const BitMatrix& basis, int length, int from,
              ShorteningCosts::Options options) {
    const Indices& stabiliser = level.chosen.stabiliser();
    if (options.fresh() <= options.splitting)
      return solve(basis, length, level.columns, level.depth + 1, stabiliser);

    const int last = last_first_miss(level, from, level.slots());
    if (last == level.slots())
      worker_.share([&] { return options.pairs; },
                    [&] {
                      live_.clear();
                      for (int slot = 0, passed = 0; slot < level.slots(); slot++) {
                        if (passed < level.missed && level.chosen.slots()[passed] == slot)
                          passed++;
                        else
                          live_.push_back(slot);
                      }
                      if (!pairs_.search(basis, level, live_, kPatience * options.fresh()))
                        solve(basis, length, level.columns, level.depth + 1, stabiliser);
                    });
    for (int slot = from; slot <= std::min(last, level.slots() - 1); slot++) {
      Scratch shorter(*this);
      solve(shorter.matrix, shorten(basis, level, slot, shorter.matrix), level.columns,
            level.depth + 1, stabiliser);
    }
  }

  const Code& code_;
  const CheckGroup& group_;
  Worker& worker_;
  ShorteningCosts costs_;
  SmallSearch small_;
  PairSearch pairs_;
  std::vector<Level> levels_;
  std::vector<char> row_used_;
  std::deque<BitMatrix> stack_;
  std::size_t height_ = 0;
  Indices bits_, sizes_, pivots_, live_;
  std::vector<Word> mask_;
  std::vector<double> work_;
};

// The matrices on the stack shrink, and there is at most one per check of a few block rows.
double bytes_per_thread(const Code& code, int dimension) {
  return dense_bytes(dimension, code.length) * (4 + code.block_rows[0].size()) +
         SmallSearch::kBytes + Sums::kBytes + Choice::kBytes;
}

double time(const Code& code, int dimension, Team& team) {
  if (code.block_rows.empty() || !code.fits_densely() ||
      bytes_per_thread(code, dimension) > kMemoryBytes)
    return kNever;
  ShorteningCosts costs(code, code.check_group(team), team.limit());
  // The model is for checks about as long as they are many. Short ones soon become empty, which
  // leaves more dimensions. On array codes with few slopes the square of that ratio fits.
  const double checks = code.block_rows[0].size();
  const double shortness = std::max(1.0, checks * checks / code.length);
  return kShorteningStartTime +
         std::min(kHugeTime,
                  shortness * shortness * costs.options(0, dimension, code.length).fresh());
}

template <bool Exhaustive>
void run(const Code& code, int dimension, Team& team) {
  const BitMatrix& generator = code.generator(team);
  const CheckGroup& group = code.check_group(team);
  const Indices columns = first_integers(code.length), elements = first_integers(group.size());
  team.run(time(code, dimension, team), bytes_per_thread(code, dimension), [&](Worker& worker) {
    Shortening(code, group, Exhaustive, worker).solve(generator, code.length, columns, 0, elements);
  });
}

}  // namespace

const ExactSearch kShortening{time, run<false>}, kExhaustiveShortening{time, run<true>};

}  // namespace hqc
