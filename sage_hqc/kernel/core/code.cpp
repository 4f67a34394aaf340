#include "core/code.hpp"

#include <numeric>
#include <stdexcept>

#include "core/check_group.hpp"

namespace hqc {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace

Indices first_integers(int count) {
  Indices integers(count);
  std::iota(integers.begin(), integers.end(), 0);
  return integers;
}

Lists Lists::transposed(int values) const {
  Lists result;
  result.starts.assign(values + 1, 0);
  for (int item : items) {
    require(0 <= item && item < values, "an index is out of range");
    result.starts[item + 1]++;
  }
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  result.items.resize(items.size());
  Indices next = result.starts;
  for (int i = 0; i < size(); i++)
    for (int item : (*this)[i]) result.items[next[item]++] = i;
  return result;
}

Lists orbits_of(const Indices& points, const std::vector<Indices>& permutations, int degree) {
  Lists orbits;
  std::vector<char> seen(degree);
  Indices orbit;
  for (int first : points) {
    if (seen[first]) continue;
    seen[first] = true;
    orbit.assign(1, first);
    for (std::size_t i = 0; i < orbit.size(); i++)
      for (const Indices& permutation : permutations) {
        const int image = permutation[orbit[i]];
        if (!seen[image]) orbit.push_back(image);
        seen[image] = true;
      }
    orbits.append(orbit);
  }
  return orbits;
}

Code::Code(int length, Lists checks_, const Lists& block_rows_, std::vector<Indices> symmetries_,
           const Team& team)
    : length(length),
      checks(std::move(checks_)),
      columns(checks.transposed(length)),
      symmetries(std::move(symmetries_)) {
  for (int row = 0; row < block_rows_.size(); row++) {
    team.poll();
    add_block_row(block_rows_[row]);
  }
  std::stable_sort(block_rows.begin(), block_rows.end(),
                   [](const BlockRow& a, const BlockRow& b) { return a.size() > b.size(); });
  for (const Indices& symmetry : symmetries)
    require(permutes_checks(symmetry, team), "a symmetry does not permute the checks");
  orbits = orbits_of(first_integers(length), symmetries, length);
}

Code::~Code() = default;

void Code::add_block_row(Lists::Range members) {
  BlockRow row{{}, Indices(length, -1)};
  for (int check : members) {
    require(0 <= check && check < checks.size(), "a block row names an unknown check");
    for (int column : checks[check]) {
      require(row.slot_of[column] < 0, "a block row holds a column twice");
      row.slot_of[column] = row.size();
    }
    if (checks[check].size()) row.checks.push_back(check);
  }
  require(!std::count(row.slot_of.begin(), row.slot_of.end(), -1), "a block row misses a column");
  block_rows.push_back(std::move(row));
}

bool Code::permutes_checks(const Indices& permutation, const Team& team) const {
  if (static_cast<int>(permutation.size()) != length) return false;
  std::vector<char> seen(length);
  for (int image : permutation)
    if (image < 0 || image >= length || seen[image]++) return false;

  Indices marked_by(length, -1), members;
  for (int check = 0; check < checks.size(); check++) {
    team.poll();
    if (!checks[check].size()) continue;
    members.assign(checks[check].begin(), checks[check].end());
    const int copies = count_copies(members, 2 * check, marked_by);
    for (int& column : members) column = permutation[column];
    if (count_copies(members, 2 * check + 1, marked_by) != copies) return false;
  }
  return true;
}

int Code::count_copies(const Indices& members, int mark, Indices& marked_by) const {
  for (int column : members) marked_by[column] = mark;
  const Lists::Range candidates = columns[members[0]];
  return std::count_if(candidates.begin(), candidates.end(), [&](int other) {
    return checks[other].size() == static_cast<int>(members.size()) &&
           std::all_of(checks[other].begin(), checks[other].end(),
                       [&](int column) { return marked_by[column] == mark; });
  });
}

int Code::overlap(const Team& team) const {
  std::lock_guard<std::mutex> lock(mutex_);
  if (overlap_ >= 0) return overlap_;
  int most = 0;
  Indices shared(length);
  for (int orbit = 0; orbit < orbits.size(); orbit++) {
    team.poll();
    const int first = *orbits[orbit].begin();
    for (int check : columns[first])
      for (int column : checks[check])
        if (column != first) most = std::max(most, ++shared[column]);
    for (int check : columns[first])
      for (int column : checks[check]) shared[column] = 0;
  }
  return overlap_ = most;
}

Plan Code::plan(const Indices& key, const std::function<Plan()>& make) const {
  std::unique_lock<std::mutex> lock(mutex_);
  if (const auto known = plans_.find(key); known != plans_.end()) return known->second;
  lock.unlock();
  const Plan made = make();
  lock.lock();
  return plans_[key] = made;
}

bool Code::fits_densely() const {
  return dense_bytes(std::max(length, checks.size()), length) <= kMemoryBytes / 4;
}

const BitMatrix& Code::generator(const Team& team) const {
  std::lock_guard<std::mutex> lock(mutex_);
  if (generator_) return *generator_;

  BitMatrix reduced;
  reduced.make_zero(checks.size(), length);
  for (int check = 0; check < checks.size(); check++)
    for (int column : checks[check]) reduced.set(check, column);
  Indices pivots;
  const std::vector<Word> all(reduced.planes(), ~Word{0});
  const int dimension = length - reduce_rows(reduced, all.data(), pivots, team);

  auto basis = std::make_unique<BitMatrix>();
  basis->make_zero(dimension, length);
  Indices row_of(length, 0);
  for (int pivot : pivots)
    if (pivot >= 0) row_of[pivot] = -1;
  for (int column = 0, row = 0; column < length; column++)
    if (row_of[column] == 0) basis->set(row_of[column] = row++, column);
  for (int check = 0; check < checks.size(); check++) {
    team.poll();
    for (int plane = 0; plane < reduced.planes(); plane++)
      for_each_bit(reduced.at(check, plane), plane, [&](int column) {
        if (row_of[column] >= 0) basis->set(row_of[column], pivots[check]);
      });
  }
  return *(generator_ = std::move(basis));
}

const CheckGroup& Code::check_group(const Team& team) const {
  std::lock_guard<std::mutex> lock(mutex_);
  if (!check_group_) check_group_ = std::make_unique<CheckGroup>(*this, team);
  return *check_group_;
}

}  // namespace hqc
