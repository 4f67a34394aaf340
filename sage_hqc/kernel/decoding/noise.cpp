#include "decoding/noise.hpp"

#include <cmath>

namespace hqc {
namespace {

// Gaussian samples are 1/32 of a standard deviation apart, which costs under 0.001 dB.
constexpr double kUnitsPerDeviation = 64;
// Beyond this many deviations the chance is below 2^-64.
constexpr double kWidestTail = 9.5;
// The size of a received bit, and the ratio of a bit that is known.
constexpr int kHardSample = 255;
constexpr float kKnownRatio = 1e20f;

double below(double deviations) { return 0.5 * std::erfc(-deviations / std::sqrt(2.0)); }

}  // namespace

Noise::Noise(int length, Channel channel, Indices punctured, std::uint64_t seed)
    : length(length), channel_(channel), punctured_(std::move(punctured)), seed_(mix(seed)) {
  const double p = channel.parameter;
  if (channel.kind == Channel::kSymmetric) {
    unit_ = channel.ratio / kHardSample;
    tabulate({{-kHardSample, p}, {kHardSample, 1 - p}});
  } else if (channel.kind == Channel::kErasure) {
    unit_ = kKnownRatio / kHardSample;
    tabulate({{-1, p / 2}, {1, p / 2}, {kHardSample, 1 - p}});
  } else {
    const double mean = 2 / (p * p), deviation = 2 / p;
    const double unit =
        std::max(deviation / kUnitsPerDeviation, (mean + kWidestTail * deviation) / kLargestSample);
    least_ = unit_ = unit;
    std::vector<std::pair<int, double>> chances;
    for (int value = -kLargestSample; value <= kLargestSample; value += 2) {
      const double low = ((value - 1) * unit - mean) / deviation, high = low + 2 * unit / deviation;
      // Each tail is taken from its own side, where the differences keep their digits.
      chances.emplace_back(value, high < 0 ? below(high) - below(low) : below(-low) - below(-high));
    }
    tabulate(chances);
  }
}

void Noise::tabulate(const std::vector<std::pair<int, double>>& chances) {
  std::vector<double> rests;
  double total = 0;
  for (auto [value, chance] : chances) {
    const double cells = std::floor(chance * kCells);
    table_.insert(table_.end(), static_cast<int>(cells), value);
    if (chance * kCells - cells < 0x1p-64) continue;
    values_.push_back(value);
    rests.push_back(total += chance * kCells - cells);
  }
  table_.resize(kCells);
  for (double rest : rests)
    ends_.push_back(rest / total < 1 ? static_cast<std::uint64_t>(rest / total * 0x1p64)
                                     : ~std::uint64_t{0});
  for (std::uint64_t cell = 0, index = 0; !ends_.empty() && cell < 1 << kGuideBits; cell++) {
    while (ends_[index] < cell << (64 - kGuideBits)) index++;
    guide_.push_back(index);
  }
}

}  // namespace hqc
