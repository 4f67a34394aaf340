// The clusters search grows a word from one column. While some check is odd, one of its other
// columns must be in the word, so the search branches on these.

#include <deque>
#include <random>

#include "distance/searches.hpp"

namespace hqc {
namespace {

// The search recurses once per column of the word.
constexpr int kHeaviest = 2048;
// A subtree becomes a task once the branches above it multiply to this.
constexpr double kTaskWidth = 2000;

// A partial word, with the checks that it leaves odd and the columns that it may not take.
class Cluster {
 public:
  explicit Cluster(const Code& code)
      : banned(code.length),
        code_(code),
        odd_(code.checks.size()),
        row_of_(code.checks.size(), code.block_rows.size()),
        odd_in_row_(code.block_rows.size() + 1) {
    for (std::size_t row = 0; row < code.block_rows.size(); row++)
      for (int check : code.block_rows[row].checks) row_of_[check] = static_cast<int>(row);
    for (int column = 0; column < code.length; column++)
      heaviest_column_ = std::max(heaviest_column_, code.columns[column].size());
    rows_suffice_ = static_cast<int>(code.block_rows.size()) == heaviest_column_;
  }

  Indices word;
  std::vector<char> banned;
  double work = 0;  // columns and checks looked at

  bool is_codeword() const { return odd_count_ == 0; }

  void add(int column) {
    word.push_back(column);
    flip(column);
  }

  void remove_last() {
    flip(word.back());
    word.pop_back();
  }

  // Lists the usable columns of an odd check that has few, when `left` more may be added.
  // The choice depends on the word and the bans alone, so all workers make the same.
  void branches(int left, Indices& fewest) {
    fewest.clear();
    tight_.clear();
    for (std::size_t row = 0; row < code_.block_rows.size(); row++)
      if (odd_in_row_[row] >= left) tight_.push_back(&code_.block_rows[row]);
    // The next column may add only so many odd checks, if the others are to clear them all.
    const std::int64_t slack = std::int64_t{left - 1} * heaviest_column_ - odd_count_;
    const bool crowded = !rows_suffice_ && slack < heaviest_column_ - 2;
    int tries = tight_.size() > 1 || crowded ? 24 : 2;
    bool first = true;
    for (auto member = word.rbegin(); member != word.rend(); ++member)
      for (int check : code_.columns[*member]) {
        if (!odd_[check]) continue;
        usable_.clear();
        work += code_.checks[check].size();
        for (int column : code_.checks[check])
          if (fits_tight_rows(column) && !banned[column] && !(crowded && growth(column) > slack))
            usable_.push_back(column);
        if (first || usable_.size() < fewest.size()) fewest.swap(usable_);
        first = false;
        if (fewest.size() <= 1 || --tries == 0) return;
      }
  }

 private:
  void flip(int column) {
    work += 2 * code_.columns[column].size();
    for (int check : code_.columns[column]) {
      const int change = 2 * (odd_[check] ^= 1) - 1;
      odd_in_row_[row_of_[check]] += change;
      odd_count_ += change;
    }
  }

  // A block row with as many odd checks as columns are left needs each of them to clear one.
  bool fits_tight_rows(int column) const {
    int fits = 1;
    for (const BlockRow* row : tight_) fits &= odd_[row->checks[row->slot_of[column]]];
    return fits;
  }

  int growth(int column) const {
    int growth = 0;
    for (int check : code_.columns[column]) growth += 1 - 2 * odd_[check];
    return growth;
  }

  const Code& code_;
  Indices odd_, row_of_, odd_in_row_, usable_;
  std::vector<const BlockRow*> tight_;
  int heaviest_column_ = 0, odd_count_ = 0;
  bool rows_suffice_ = false;
};

// Groups the choices for the second column by the symmetries that keep them and the first.
Lists second_columns(const Code& code, int first, const Indices& choices) {
  std::vector<Indices> keeping;
  for (const Indices& symmetry : code.symmetries) {
    auto stays = [&](int column) {
      return std::binary_search(choices.begin(), choices.end(), symmetry[column]);
    };
    if (symmetry[first] == first && std::all_of(choices.begin(), choices.end(), stays))
      keeping.push_back(symmetry);
  }
  if (!keeping.empty()) return orbits_of(choices, keeping, code.length);
  return {first_integers(static_cast<int>(choices.size()) + 1), choices};
}

class Clusters {
 public:
  Clusters(const Code& code, bool collect, Worker& worker)
      : code_(code), collect_(collect), worker_(worker), cluster_(code) {}

  void search() { try_orbits(code_.orbits, 1); }

 private:
  // A word that meets an orbit may be moved onto its first column. Later branches avoid the orbit.
  void try_orbits(const Lists& orbits, double width) {
    for (int orbit = 0; orbit < orbits.size(); orbit++) {
      try_column(*orbits[orbit].begin(), width * orbits.size());
      for (int column : orbits[orbit]) cluster_.banned[column] = true;
    }
    for (int column : orbits.items) cluster_.banned[column] = false;
  }

  void try_column(int column, double width) {
    cluster_.banned[column] = true;
    worker_.share([&] { return width < kTaskWidth ? kNever : 0; },
                  [&] {
                    cluster_.add(column);
                    grow(width);
                    cluster_.remove_last();
                  });
  }

  void grow(double width) {
    worker_.poll();
    const std::size_t size = cluster_.word.size();
    const int left = worker_.limit() - static_cast<int>(size);
    if (cluster_.is_codeword()) {
      worker_.task([&] { worker_.report(cluster_.word); });
      if (!collect_) return;
    }
    if (left == 0) return;
    while (choices_.size() <= size) choices_.emplace_back();
    Indices& choices = choices_[size];
    if (cluster_.is_codeword()) {
      // A count must include the sums of disjoint words, and the next may start anywhere.
      choices.clear();
      for (int column = 0; column < code_.length; column++)
        if (!cluster_.banned[column]) choices.push_back(column);
    } else {
      cluster_.branches(left, choices);
    }
    if (size == 1) return try_orbits(second_columns(code_, cluster_.word[0], choices), width);
    for (int column : choices) try_column(column, width * choices.size());
    for (int column : choices) cluster_.banned[column] = false;
  }

  const Code& code_;
  const bool collect_;
  Worker& worker_;
  Cluster cluster_;
  std::deque<Indices> choices_;
};

// Knuth's estimate: follow random paths, and weight each node by the branching above it.
double time(const Code& code, int, Team& team) {
  if (team.limit() > kHeaviest) return kNever;
  constexpr int kPaths = 200;
  constexpr double kTimePerWork = 1.5;
  std::mt19937_64 random;
  Cluster cluster(code);
  Indices choices, bans;
  double total = 0;
  int paths = 0;
  for (; paths < kPaths && (paths < 4 || (cluster.work < 3e6 && 20 * cluster.work < total / paths));
       paths++) {
    team.poll();
    double width = code.orbits.size();
    const int orbit = random() % code.orbits.size();
    auto next = code.orbits.items.begin() + code.orbits.starts[orbit];
    bans.assign(code.orbits.items.begin(), next + 1);
    for (std::size_t applied = 0; width < 1e200;) {
      while (applied < bans.size()) cluster.banned[bans[applied++]] = true;
      const double before = cluster.work;
      cluster.add(bans.back());
      const int left = team.limit() - static_cast<int>(cluster.word.size());
      choices.clear();
      if (left > 0) cluster.branches(left, choices);
      total += width * (10 + cluster.work - before);
      if (choices.empty()) break;
      if (cluster.word.size() == 1) {
        const Lists orbits = second_columns(code, cluster.word[0], choices);
        choices.clear();
        for (int i = 0; i < orbits.size(); i++) choices.push_back(*orbits[i].begin());
      }
      width *= choices.size();
      bans.insert(bans.end(), choices.begin(), choices.begin() + 1 + random() % choices.size());
    }
    while (!cluster.word.empty()) cluster.remove_last();
    for (int column : bans) cluster.banned[column] = false;
  }
  return 1e4 + kTimePerWork * total / paths;
}

void run(const Code& code, int dimension, Team& team) {
  const double bytes = (team.collects() ? 16.0 : 2.0) * code.length + 8.0 * code.checks.size();
  team.run(time(code, dimension, team), bytes,
           [&](Worker& worker) { Clusters(code, team.collects(), worker).search(); });
}

}  // namespace

const ExactSearch kClusters{time, run};

}  // namespace hqc
