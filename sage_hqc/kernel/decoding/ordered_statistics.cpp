#include "decoding/ordered_statistics.hpp"

#include <cmath>

#include "core/ordered_elimination.hpp"

namespace hqc {

Indices ordered_statistics(const Code& code, int order, const std::vector<double>& channel,
                           const std::vector<double>& beliefs, const Team& team) {
  std::vector<char> bits(code.length);
  std::vector<double> trust(code.length);
  for (int column = 0; column < code.length; column++) {
    bits[column] = std::signbit(channel[column]);
    trust[column] = bits[column] ? -beliefs[column] : beliefs[column];
  }
  Indices columns = first_integers(code.length), syndrome;
  std::stable_sort(columns.begin(), columns.end(),
                   [&](int a, int b) { return trust[a] < trust[b]; });
  for (int check = 0; check < code.checks.size(); check++) {
    int parity = 0;
    for (int column : code.checks[check]) parity ^= bits[column];
    if (parity) syndrome.push_back(check);
  }
  OrderedElimination elimination;
  elimination.run(code, columns, &syndrome, order ? code.length : 0, team);

  // A candidate flips up to two free columns, by their rows in `sums`, and the pivots that follow.
  const BitMatrix& sums = elimination.sums;
  const int free = sums.rows() - 1;
  auto for_each_flip = [&](int first, int second, auto visit) {
    for (int row : {first, second})
      if (row >= 0) visit(elimination.free[row]);
    for (int plane = 0; plane < sums.planes(); plane++) {
      const Word flips = sums.at(free, plane) ^ (first < 0 ? 0 : sums.at(first, plane)) ^
                         (second < 0 ? 0 : sums.at(second, plane));
      for_each_bit(flips, plane, [&](int bit) { visit(elimination.pivots[bit]); });
    }
  };
  std::pair<int, int> best{-1, -1};
  double least = kNever;
  auto consider = [&](int first, int second) {
    team.poll();
    double cost = 0;
    for_each_flip(first, second, [&](int column) { cost += std::fabs(channel[column]); });
    if (cost < least) least = cost, best = {first, second};
  };
  for (int first = -1; first < free; first++) consider(first, -1);
  for (int first = 1; first < std::min(order, free); first++)
    for (int second = 0; second < first; second++) consider(first, second);

  for_each_flip(best.first, best.second, [&](int column) { bits[column] ^= 1; });
  Indices ones;
  for (int column = 0; column < code.length; column++)
    if (bits[column]) ones.push_back(column);
  return ones;
}

}  // namespace hqc
