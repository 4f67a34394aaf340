#include "distance/sums.hpp"

#include <cmath>

namespace hqc {
namespace {

constexpr int kSpanTableRows = 6;

// How many terms the table of sums should have: a longer table costs time to build and saves calls.
int table_terms(int rows, int planes, int most_terms) {
  int terms = 1;
  while (terms + 1 < most_terms) {
    const double words = binomial(rows, terms + 1) * planes;
    if (words > kTableWords ||
        kSumWordTime * words > kCallTime * binomial(rows - terms, most_terms - terms))
      break;
    terms++;
  }
  return terms;
}

}  // namespace

double binomial(double n, int k) {
  if (k < 0 || n < k) return 0;
  double result = 1;
  for (int i = 0; i < k && i < n - k && result < kHugeTime; i++) result *= (n - i) / (i + 1);
  return result;
}

double Sums::time(int rows, int planes, int most_terms) {
  const int tabled = table_terms(rows, planes, most_terms);
  double time = 0;
  for (int terms = 1; terms <= most_terms && time < kHugeTime; terms++) {
    const double count = binomial(rows, terms);
    time += scan_time(count, planes) + kCallTime * binomial(rows - tabled, terms - tabled);
    if (1 < terms && terms <= tabled) time += kSumWordTime * count * planes;
  }
  return time;
}

double Sums::span_time(int rows, int planes) {
  const double count = std::ldexp(1.0, std::min(rows, 700));
  const double tabled = std::min<double>(count, 1 << kSpanTableRows);
  return kSmallStepTime + kSpanWordTime * tabled * planes + scan_time(count, planes) +
         kCallTime * count / tabled;
}

void Sums::scan(const BitMatrix& table, int from, int to, const Word* offset) {
  for (; (from = loops().scan(table, from, to, offset, worker_.limit())) < to; from++) {
    word_.resize(table.planes());
    for (int plane = 0; plane < table.planes(); plane++)
      word_[plane] = table.at(from, plane) ^ offset[plane];
    worker_.report(word_.data(), table.planes(), *columns_);
  }
}

void Sums::extend(const BitMatrix& sums, const Indices& ends, Table& longer) {
  const int rows = rows_->rows(), planes = rows_->planes();
  longer.ends.assign(1, 0);
  for (int row = 0; row < rows; row++) longer.ends.push_back(longer.ends.back() + ends[row]);
  longer.sums.reshape(longer.ends.back(), planes);
  for (int row = 0; row < rows; row++)
    for (int plane = 0; plane < planes; plane++) {
      const Word term = rows_->at(row, plane);
      for (int i = 0, start = longer.ends[row], count = ends[row]; i < count; i++)
        longer.sums.at(start + i, plane) = sums.at(i, plane) ^ term;
    }
}

// Adds up to `terms_left` rows below `below` to `offset`, and then a sum from the table.
void Sums::descend(int below, int terms_left, Word* offset) {
  const int planes = rows_->planes();
  Word* next = offset + planes;
  for (int row = below - 1; row >= table_terms_; row--) {
    worker_.poll();
    worker_.share([&] { return scan_time(binomial(row, terms_left - 1 + table_terms_), planes); },
                  [&] {
                    for (int plane = 0; plane < planes; plane++)
                      next[plane] = offset[plane] ^ rows_->at(row, plane);
                    worker_.task([&] { scan(*table_, 0, (*ends_)[row], next); });
                    if (terms_left > 1) descend(row, terms_left - 1, next);
                  });
  }
}

void Sums::search(const BitMatrix& rows, const Indices& columns, int most_terms) {
  if (most_terms < 1) return;
  rows_ = table_ = &rows;
  columns_ = &columns;
  while (static_cast<int>(single_ends_.size()) <= rows.rows())
    single_ends_.push_back(single_ends_.size());
  ends_ = &single_ends_;
  offsets_.assign(static_cast<std::size_t>(most_terms + 1) * rows.planes(), 0);
  table_terms_ = table_terms(rows.rows(), rows.planes(), most_terms);
  for (int terms = 1; terms <= table_terms_; terms++) {
    if (terms > 1) {
      Table& longer = tables_[terms % 2];
      extend(*table_, *ends_, longer);
      table_ = &longer.sums;
      ends_ = &longer.ends;
    }
    worker_.task([&] { scan(*table_, 0, table_->rows(), offsets_.data()); });
  }
  if (most_terms > table_terms_) descend(rows.rows(), most_terms - table_terms_, offsets_.data());
}

// A table holds the span of the first rows, and a Gray code runs through the span of the rest.
void Sums::search_span(const BitMatrix& rows, const Indices& columns) {
  const int planes = rows.planes(), tabled = std::min(rows.rows(), kSpanTableRows);
  if (rows.rows() > kSmallDimension || planes << tabled > kTableWords)
    return search(rows, columns, rows.rows());
  worker_.task([&] {
    columns_ = &columns;
    BitMatrix& table = tables_[0].sums;
    table.reshape(1 << tabled, planes);
    for (int plane = 0; plane < planes; plane++) {
      Word* first = &table.at(0, plane);
      first[0] = 0;
      for (int row = 0; row < tabled; row++) {
        const Word term = rows.at(row, plane);
        if (1 << row < kLanes) {
          for (int i = 0; i < 1 << row; i++) first[(1 << row) + i] = first[i] ^ term;
          continue;
        }
        Block* blocks = table.blocks() + plane;
        for (int block = 0, count = (1 << row) / kLanes; block < count; block++)
          for (int lane = 0; lane < kLanes; lane++)
            blocks[(count + block) * planes].lane[lane] = blocks[block * planes].lane[lane] ^ term;
      }
    }
    offsets_.assign(planes, 0);
    scan(table, 1, table.rows(), offsets_.data());
    for (int step = 1; step < 1 << (rows.rows() - tabled); step++) {
      worker_.poll();
      for (int plane = 0; plane < planes; plane++)
        offsets_[plane] ^= rows.at(tabled + __builtin_ctz(step), plane);
      scan(table, 0, table.rows(), offsets_.data());
    }
  });
}

}  // namespace hqc
