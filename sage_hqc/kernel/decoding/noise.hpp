// What a channel makes of the zero word, as odd integers that are proportional to the ratios.
//
// An erasure gets the least size and a random sign, and as a float it is a zero with that sign.
// So a decoder that treats both signs alike has no ties that could favour the zero word.
#pragma once

#include "core/bit_matrix.hpp"

namespace hqc {

// Samples are at most this, which leaves 16-bit beliefs room for their messages.
constexpr int kLargestSample = 1023;

struct Channel {
  enum Kind { kSymmetric, kGaussian, kErasure } kind;
  // The chance of a flip or an erasure, or the standard deviation beside a signal of 1.
  double parameter;
  // The ratio that the decoder assumes for a bit of the symmetric channel.
  double ratio;
};

class Noise {
 public:
  Noise(int length, Channel channel, Indices punctured, std::uint64_t seed);

  const int length;

  // Whether the ratios span too many orders of size for integer messages.
  bool needs_floats() const { return channel_.kind == Channel::kErasure; }
  bool is_erased(int sample) const { return sample == 1 || sample == -1; }
  float ratio(int sample) const { return is_erased(sample) ? sample * least_ : sample * unit_; }

  // Calls put(column, sample) for every column. A later call overrules an earlier one.
  // It has to be inlined into its caller, or a `put` for another instruction set would not be.
  template <class Put>
  __attribute__((always_inline)) void draw(std::int64_t frame, Put put) const {
    std::uint64_t state = mix(seed_ + mix(frame));
    const std::int16_t* table = table_.data();
    for (int column = 0; column < length;) {
      // The rare cells are settled afterwards, since a branch on each would often be mispredicted.
      int unsettled[kBatch], count = 0;
      auto draw_one = [&](std::uint64_t bits) __attribute__((always_inline)) {
        const int value = table[bits & (kCells - 1)];
        put(unsettled[count] = column++, value);
        count += value == 0;
      };
      const int end = std::min(column + kBatch, length);
      while (column + 4 <= end) {
        const std::uint64_t bits = next(state);
        draw_one(bits), draw_one(bits >> 16), draw_one(bits >> 32), draw_one(bits >> 48);
      }
      while (column < end) draw_one(next(state));
      for (int i = 0; i < count; i++) put(unsettled[i], rare(next(state)));
    }
    for (int lost : punctured_) put(lost, next(state) >> 63 ? 1 : -1);
  }

 private:
  // Each value fills its whole share of the cells of a table. The cells that are left hold 0, and
  // lead to a second draw of 64 bits for the remainders, so the tails are exact to about 2^-60.
  static constexpr int kCells = 1 << 14, kGuideBits = 12, kBatch = 1024;

  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  }
  // Steele, Lea and Flood's SplitMix.
  static std::uint64_t next(std::uint64_t& state) { return mix(state += 0x9e3779b97f4a7c15); }

  int rare(std::uint64_t bits) const {
    int index = guide_[bits >> (64 - kGuideBits)];
    while (bits > ends_[index]) index++;
    return values_[index];
  }
  void tabulate(const std::vector<std::pair<int, double>>& chances);

  const Channel channel_;
  const Indices punctured_;
  const std::uint64_t seed_;
  float unit_ = 1, least_ = 0;
  std::vector<std::int16_t> table_, values_, guide_;
  std::vector<std::uint64_t> ends_;
};

}  // namespace hqc
