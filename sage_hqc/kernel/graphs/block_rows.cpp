// Block rows by exact cover: take a column that few checks can still cover, and try each of them.

#include "graphs/graphs.hpp"

namespace hqc {
namespace {

// One block row may take this many looks at an entry per one of H, and this many more.
constexpr double kLooksPerOne = 60, kSpareLooks = 1e6;

class Cover {
 public:
  Cover(const Code& code, const Team& team)
      : code_(code), team_(team), out_(code.checks.size()), options_(code.length) {
    for (int column = 0; column < code.length; column++)
      options_[column] = code.columns[column].size();
  }

  // Finds a cover, and keeps its checks out of later ones. Returns none if the budget runs out.
  Indices next() {
    looks_ = kLooksPerOne * code_.checks.items.size() + kSpareLooks;
    std::vector<Step> steps;
    for (int column = pick(0, 0); column < code_.length;) {
      team_.poll();
      steps.push_back({column, 0, removed_.size(), steps.empty() ? 0 : steps.back().scanned});
      while (!advance(steps.back())) {
        steps.pop_back();
        if (steps.empty() || looks_ < 0) return {};
        release(steps.back());
      }
      Step& step = steps.back();
      while (step.scanned < code_.length && options_[step.scanned] >= kCovered) step.scanned++;
      column = pick(step.removed, step.scanned);
    }
    Indices row;
    for (; !steps.empty(); steps.pop_back()) {
      row.push_back(taken(steps.back()));
      release(steps.back());
    }
    for (int check : row) remove(check);
    removed_.clear();
    std::sort(row.begin(), row.end());
    return row;
  }

 private:
  // Added to the options of a covered column, so that it is never picked.
  static constexpr int kCovered = 1 << 29;

  struct Step {
    int column, tried;
    std::size_t removed;
    int scanned;  // all columns before this are covered
  };

  int taken(const Step& step) const { return code_.columns[step.column].begin()[step.tried - 1]; }

  // The column with the fewest options among those that just lost one, else the first uncovered.
  int pick(std::size_t since, int first) {
    if (first == code_.length) return first;
    for (std::size_t i = since; i < removed_.size(); i++)
      for (int column : code_.checks[removed_[i]])
        if (options_[column] < options_[first]) first = column;
    return first;
  }

  void remove(int check) {
    out_[check] = true;
    removed_.push_back(check);
    looks_ -= 3 * code_.checks[check].size();
    for (int column : code_.checks[check]) options_[column]--;
  }

  bool advance(Step& step) {
    const auto checks = code_.columns[step.column];
    while (step.tried < checks.size() && out_[checks.begin()[step.tried]]) step.tried++;
    if (step.tried++ == checks.size()) return false;
    for (int column : code_.checks[taken(step)]) {
      options_[column] += kCovered + code_.columns[column].size();
      for (int check : code_.columns[column])
        if (!out_[check]) remove(check);
    }
    return true;
  }

  void release(Step& step) {
    for (int column : code_.checks[taken(step)])
      options_[column] -= kCovered + code_.columns[column].size();
    for (; removed_.size() > step.removed; removed_.pop_back()) {
      out_[removed_.back()] = false;
      for (int column : code_.checks[removed_.back()]) options_[column]++;
    }
    step.scanned = 0;
  }

  const Code& code_;
  const Team& team_;
  std::vector<char> out_;
  Indices options_, removed_;
  double looks_ = 0;
};

}  // namespace

Lists find_block_rows(const Code& code, const Team& team) {
  int lightest = code.checks.size();
  for (int column = 0; column < code.length; column++)
    lightest = std::min(lightest, code.columns[column].size());
  Lists rows;
  Cover cover(code, team);
  for (Indices row; rows.size() < lightest && !(row = cover.next()).empty();) rows.append(row);
  return rows;
}

}  // namespace hqc
