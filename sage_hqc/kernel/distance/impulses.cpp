// Upper bounds by decoding. With a bit or two forced to 1, belief propagation leans towards a
// light word through them, and an elimination on the columns that it doubts most then finds it.

#include <cmath>
#include <random>
#include <tuple>

#include "core/ordered_elimination.hpp"
#include "distance/searches.hpp"

namespace hqc {
namespace {

// Sums of two free columns are tried among this many of the first, and single ones among more.
constexpr int kPairedColumns = 48, kFreeColumns = 512;
constexpr float kForced = -1e3;

class Impulse {
 public:
  Impulse(const Code& code, Worker& worker)
      : code_(code),
        worker_(worker),
        beliefs_(code.length),
        totals_(code.length),
        messages_(code.checks.items.size()) {}

  void attempt(std::uint64_t seed) {
    std::mt19937_64 random(seed);
    auto uniform = [&] { return static_cast<float>(random() >> 40) * 0x1p-24f; };
    const float noise = 2 * uniform();
    for (float& belief : beliefs_) belief = 1 + noise * (uniform() - 0.5f);
    for (int forced = 1 + random() % 2; forced > 0; forced--)
      beliefs_[random() % code_.length] = kForced;
    propagate(2 + random() % (2 * kImpulseRounds), 0.6f + 0.4f * uniform());

    Indices order = first_integers(code_.length);
    const auto end = order.begin() + std::min(code_.length, kMostEliminated);
    auto is_earlier = [&](int a, int b) {
      return std::tie(totals_[a], a) < std::tie(totals_[b], b);
    };
    if (end != order.end()) std::nth_element(order.begin(), end, order.end(), is_earlier);
    order.erase(end, order.end());
    std::sort(order.begin(), order.end(), is_earlier);
    elimination_.run(code_, order, nullptr, kFreeColumns, worker_);
    for (int first = -1; first < std::min(kPairedColumns, elimination_.sums.rows()); first++)
      look(first);
  }

 private:
  // Scaled min-sum, check by check. The beliefs of all rounds are added, as they oscillate.
  void propagate(int rounds, float scale) {
    std::fill(messages_.begin(), messages_.end(), 0);
    totals_ = beliefs_;
    for (int round = 0; round < rounds; round++) {
      worker_.poll();
      float* message = messages_.data();
      for (int check = 0; check < code_.checks.size(); check++) {
        float least = -kForced, second = least, sign = scale;
        float* old = message;
        for (int column : code_.checks[check]) {
          const float input = beliefs_[column] -= *old++, size = std::fabs(input);
          second = std::min(second, std::max(least, size));
          least = std::min(least, size);
          sign *= std::copysign(1.0f, input);
        }
        for (int column : code_.checks[check]) {
          const float input = beliefs_[column];
          *message = sign * std::copysign(std::fabs(input) == least ? second : least, input);
          beliefs_[column] += *message++;
        }
      }
      for (int column = 0; column < code_.length; column++) totals_[column] += beliefs_[column];
    }
  }

  // Tries each later free column, together with number `first` unless that is negative.
  void look(int first) {
    const BitMatrix& sums = elimination_.sums;
    std::vector<Word> offset(sums.planes());
    for (int plane = 0; first >= 0 && plane < sums.planes(); plane++)
      offset[plane] = sums.at(first, plane);
    const int own = first < 0 ? 1 : 2;
    for (int row = first + 1; (row = loops().scan(sums, row, sums.rows(), offset.data(),
                                                  lightest_ - 1 - own)) < sums.rows();
         row++) {
      Indices word{elimination_.free[row]};
      if (first >= 0) word.push_back(elimination_.free[first]);
      for (int plane = 0; plane < sums.planes(); plane++)
        for_each_bit(sums.at(row, plane) ^ offset[plane], plane,
                     [&](int bit) { word.push_back(elimination_.pivots[bit]); });
      if (worker_.report(word)) lightest_ = static_cast<int>(word.size());
    }
  }

  const Code& code_;
  Worker& worker_;
  int lightest_ = code_.length + 1;
  std::vector<float> beliefs_, totals_, messages_;
  OrderedElimination elimination_;
};

}  // namespace

void guess_by_decoding(const Code& code, double time, std::uint64_t seed, Team& team) {
  const int columns = std::min(code.length, kMostEliminated);
  const double rows =
      std::min<double>(code.checks.size(), 1.0 * code.checks.items.size() * columns / code.length);
  const double each =
      kImpulseRounds * kEdgeTime * code.checks.items.size() + kShuffleTime * code.length +
      std::min<double>(rows, columns) * (kFreeColumns + pivot_time(rows, planes_for(columns)));
  const std::int64_t attempts = std::ceil(time / each);
  const double bytes =
      16.0 * code.length + 4.0 * code.checks.items.size() + dense_bytes(rows, columns);
  team.run(attempts * each, bytes, [&](Worker& worker) {
    Impulse impulse(code, worker);
    for (std::int64_t number = 0; number < attempts; number++)
      worker.task([&] { impulse.attempt((seed << 32) + number); });
  });
}

}  // namespace hqc
