// Finds symmetries of the Tanner graph by individualising columns and refining colours.
//
// A full automorphism group can take very long on these graphs. The searches are content with a
// subgroup, so this routine has a budget and returns what it has verified by then.

#include "graphs/graphs.hpp"

namespace hqc {
namespace {

constexpr std::size_t kLongestBase = 64, kMostGenerators = 64;

using Colours = std::vector<std::uint64_t>;  // of the columns

std::uint64_t mix(std::uint64_t x) {
  x = (x ^ x >> 31) * 0x9e3779b97f4a7c15 + 1;
  return (x ^ x >> 29) * 0xbf58476d1ce4e5b9;
}

class Finder {
 public:
  Finder(const Code& code, bool keep_block_rows, double time, const Team& team)
      : code_(code),
        keeps_rows_(keep_block_rows),
        team_(team),
        time_left_(time),
        check_kinds_(code.checks.size()),
        of_checks_(check_kinds_) {
    if (!keep_block_rows) return;
    for (std::size_t row = 0; row < code.block_rows.size(); row++)
      for (int check : code.block_rows[row].checks) check_kinds_[check] = mix(row);
  }

  bool had_time() const { return time_left_ >= 0; }

  std::vector<Indices> find() {
    if (!choose_base()) return {};
    // From the last base column to the first, so that the generators so far fix the earlier ones.
    for (std::size_t depth = base_.size(); depth-- > 0;) {
      // The symmetries that the code came with need not be found again.
      if (depth == 0 && !keeps_rows_)
        generators_.insert(generators_.end(), code_.symmetries.begin(), code_.symmetries.end());
      Indices tried{base_[depth]};
      std::vector<char> covered = images_of(tried);
      for (int column : cell(path_[depth], depth)) {
        if (time_left_ < 0 || generators_.size() >= kMostGenerators) return generators_;
        if (covered[column]) continue;
        if (!extend(path_[depth], depth, column)) tried.push_back(column);
        covered = images_of(tried);
      }
    }
    return generators_;
  }

 private:
  // Follows one path, through the largest cells, until all columns have different colours.
  bool choose_base() {
    path_.emplace_back(code_.length);
    traces_.push_back(refine(path_.back()));
    while (time_left_ > 0 && base_.size() < kLongestBase) {
      Colours colours = path_.back();
      const Indices order = by_colour(colours);
      int first = 0, size = 1;
      for (int start = 0, end = 0; start < code_.length; start = end) {
        while (end < code_.length && colours[order[end]] == colours[order[start]]) end++;
        if (end - start > size) first = order[start], size = end - start;
      }
      if (size == 1) return true;
      colours[first] += base_.size() + 1;
      base_.push_back(first);
      traces_.push_back(refine(colours));
      path_.push_back(std::move(colours));
    }
    return false;
  }

  // Tries to send base column number `depth` to `column`, and the later ones anywhere.
  bool extend(Colours colours, std::size_t depth, int column) {
    colours[column] += ++depth;
    if (time_left_ < 0 || refine(colours) != traces_[depth]) return false;
    if (depth < base_.size()) {
      for (int next : cell(colours, depth))
        if (extend(colours, depth, next)) return true;
      return false;
    }
    const Indices from = by_colour(path_.back()), to = by_colour(colours);
    Indices permutation(code_.length);
    for (int i = 0; i < code_.length; i++) permutation[from[i]] = to[i];
    if (!code_.permutes_checks(permutation, team_)) return false;
    generators_.push_back(std::move(permutation));
    return true;
  }

  // Recolours by neighbours until no colour splits. Returns a hash of the outcome.
  std::uint64_t refine(Colours& colours) {
    for (std::size_t count = 0;;) {
      team_.poll();
      time_left_ -= kRefineEdgeTime * code_.checks.items.size() + kRefineColumnTime * code_.length;
      for (int check = 0; check < code_.checks.size(); check++) {
        std::uint64_t sum = check_kinds_[check];
        for (int column : code_.checks[check]) sum += colours[column];
        of_checks_[check] = mix(sum);
      }
      std::uint64_t trace = 0;
      for (int column = 0; column < code_.length; column++) {
        std::uint64_t sum = mix(~colours[column]);
        for (int check : code_.columns[column]) sum += of_checks_[check];
        trace += colours[column] = mix(sum);
      }
      sorted_ = colours;
      std::sort(sorted_.begin(), sorted_.end());
      const std::size_t distinct = std::unique(sorted_.begin(), sorted_.end()) - sorted_.begin();
      if (distinct <= count || time_left_ < 0) return trace;
      count = distinct;
    }
  }

  Indices cell(const Colours& colours, std::size_t depth) const {
    Indices members;
    for (int column = 0; column < code_.length; column++)
      if (colours[column] == path_[depth][base_[depth]]) members.push_back(column);
    return members;
  }

  Indices by_colour(const Colours& colours) const {
    Indices order = first_integers(code_.length);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return colours[a] < colours[b]; });
    return order;
  }

  std::vector<char> images_of(const Indices& columns) const {
    std::vector<char> covered(code_.length);
    for (int column : orbits_of(columns, generators_, code_.length).items) covered[column] = true;
    return covered;
  }

  const Code& code_;
  const bool keeps_rows_;
  const Team& team_;
  double time_left_;
  Colours check_kinds_, of_checks_, sorted_;
  Indices base_;
  std::vector<Colours> path_;
  std::vector<std::uint64_t> traces_;
  std::vector<Indices> generators_;
};

}  // namespace

Symmetries find_symmetries(const Code& code, double time, const Team& team) {
  if (12.0 * kLongestBase * code.length > kMemoryBytes / 4) return {{}, true};
  Finder any(code, false, time / 2, team);
  Symmetries found{any.find(), any.had_time()};
  if (found.generators.empty() || code.block_rows.empty()) return found;
  // Shortening can use only those that keep each block row.
  auto keeps_rows = [&](const Indices& symmetry) {
    return std::all_of(code.block_rows.begin(), code.block_rows.end(), [&](const BlockRow& row) {
      const auto members = code.checks[row.checks[0]];
      const int slot = row.slot_of[symmetry[*members.begin()]];
      return std::all_of(members.begin(), members.end(),
                         [&](int c) { return row.slot_of[symmetry[c]] == slot; });
    });
  };
  if (std::all_of(found.generators.begin(), found.generators.end(), keeps_rows)) return found;
  Finder keeping(code, true, time / 2, team);
  for (Indices& symmetry : keeping.find()) found.generators.push_back(std::move(symmetry));
  found.complete &= keeping.had_time();
  return found;
}

}  // namespace hqc
