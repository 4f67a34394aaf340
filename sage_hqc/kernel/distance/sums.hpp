// Lists the sums of a few rows of a matrix, and reports the light ones.
#pragma once

#include "core/simd.hpp"
#include "core/team.hpp"

namespace hqc {

double binomial(double n, int k);

class Sums {
 public:
  explicit Sums(Worker& worker) : worker_(worker) {}

  // In both, bit i of a row stands for column columns[i].
  void search(const BitMatrix& rows, const Indices& columns, int most_terms);
  void search_span(const BitMatrix& rows, const Indices& columns);

  static double time(int rows, int planes, int most_terms);
  static double span_time(int rows, int planes);

  // A bound on the storage of the tables.
  static constexpr double kBytes = 2e6;

 private:
  // The sums of a fixed number of rows. Those of rows below i are the first ends[i].
  struct Table {
    BitMatrix sums;
    Indices ends;
  };

  void extend(const BitMatrix& sums, const Indices& ends, Table& longer);
  void descend(int below, int terms_left, Word* offset);
  void scan(const BitMatrix& table, int from, int to, const Word* offset);

  Worker& worker_;
  const BitMatrix *rows_ = nullptr, *table_ = nullptr;
  const Indices *columns_ = nullptr, *ends_ = nullptr;
  int table_terms_ = 0;
  Table tables_[2];
  Indices single_ends_;
  std::vector<Word> offsets_, word_;
};

}  // namespace hqc
