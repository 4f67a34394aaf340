// A dense matrix over GF(2), laid out so that one vector instruction serves eight rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/tuning.hpp"

namespace hqc {

using Word = std::uint64_t;
using Indices = std::vector<int>;

constexpr int kLanes = 8;

// The same 64 columns, a "plane", of eight consecutive rows.
struct alignas(64) Block {
  Word lane[kLanes];
};

inline int planes_for(int columns) { return (columns + 63) / 64; }
inline int blocks_for(int rows) { return (rows + kLanes - 1) / kLanes; }
inline Word column_bit(int column) { return Word{1} << (column & 63); }
inline double dense_bytes(int rows, int columns) {
  return 1.0 * blocks_for(rows) * planes_for(columns) * sizeof(Block);
}

// Branch-free, and unlike the builtin it is no library call on a CPU without POPCNT.
inline int bit_count(Word x) {
  x -= (x >> 1) & 0x5555555555555555;
  x = (x & 0x3333333333333333) + ((x >> 2) & 0x3333333333333333);
  return (((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
}

template <class Visit>
void for_each_bit(Word bits, int plane, Visit visit) {
  for (; bits; bits &= bits - 1) visit(64 * plane + __builtin_ctzll(bits));
}

class BitMatrix {
 public:
  int rows() const { return rows_; }
  int planes() const { return planes_; }
  Block* blocks() { return data_.data(); }
  const Block* blocks() const { return data_.data(); }

  Word& at(int row, int plane) { return data_[block_of(row) + plane].lane[row & (kLanes - 1)]; }
  Word at(int row, int plane) const {
    return data_[block_of(row) + plane].lane[row & (kLanes - 1)];
  }
  void set(int row, int column) { at(row, column >> 6) |= column_bit(column); }

  // Leaves the entries unspecified and keeps the storage, so that searches do not allocate.
  void reshape(int rows, int planes) {
    rows_ = rows;
    planes_ = planes;
    if (data_.size() < used_blocks()) data_.resize(used_blocks());
  }

  void make_zero(int rows, int columns) {
    reshape(rows, planes_for(columns));
    std::fill_n(data_.begin(), used_blocks(), Block{});
  }

  void assign(const BitMatrix& other) {
    reshape(other.rows_, other.planes_);
    std::copy_n(other.data_.begin(), used_blocks(), data_.begin());
  }

  // Moves the bit in column c of `other` to column position[c].
  void assign_moved(const BitMatrix& other, const Indices& position, int columns) {
    make_zero(other.rows_, columns);
    for (int row = 0; row < rows_; row++)
      for (int plane = 0; plane < other.planes_; plane++)
        for_each_bit(other.at(row, plane), plane, [&](int column) { set(row, position[column]); });
  }

  // Stores the columns that are not zero in `mask`, and returns their number.
  int support(std::vector<Word>& mask) const {
    mask.resize(planes_);
    int size = 0;
    for (int plane = 0; plane < planes_; plane++) {
      Word bits = 0;
      for (int row = 0; row < rows_; row++) bits |= at(row, plane);
      mask[plane] = bits;
      size += bit_count(bits);
    }
    return size;
  }

 private:
  std::size_t block_of(int row) const { return static_cast<std::size_t>(row) / kLanes * planes_; }
  std::size_t used_blocks() const { return static_cast<std::size_t>(blocks_for(rows_)) * planes_; }

  int rows_ = 0, planes_ = 0;
  std::vector<Block> data_;
};

}  // namespace hqc
