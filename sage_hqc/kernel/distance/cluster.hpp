// A growing set of columns, with the checks that it leaves open and the columns that it may take.
#pragma once

#include "core/code.hpp"

namespace hqc {

// A rule says, by the number of its columns in the set, when a check is open, so that it needs
// another column, and when it is idle, so that one more column would open it.
struct WordRule {
  static constexpr bool kPairsOnly = false, kIsLinear = true;
  static bool is_open(int degree) { return degree & 1; }
  static bool is_idle(int degree) { return !(degree & 1); }
};

struct StoppingRule {
  static constexpr bool kPairsOnly = false, kIsLinear = false;
  static bool is_open(int degree) { return degree == 1; }
  static bool is_idle(int degree) { return degree == 0; }
};

// No check takes a third column, and an open one may instead be declared odd for good.
struct AbsorbingRule : StoppingRule {
  static constexpr bool kPairsOnly = true;
};

// A ban outweighs all the checks of a column, and all its bans together fit in an int.
constexpr int kHeaviestColumn = 1 << 14, kBan = 2 * kHeaviestColumn;

template <class Rule>
class Cluster {
 public:
  explicit Cluster(const Code& code)
      : code(code),
        touches_(code.length),
        is_member_(code.length),
        degrees_(code.checks.size()),
        places_(code.checks.size()),
        row_of_(code.checks.size(), code.block_rows.size()),
        open_in_row_(code.block_rows.size() + 1) {
    for (std::size_t row = 0; row < code.block_rows.size(); row++)
      for (int check : code.block_rows[row].checks) row_of_[check] = static_cast<int>(row);
  }

  const Code& code;

  const Indices& members() const { return members_; }
  // In an order that depends on the whole walk, and so differs between workers.
  const Indices& open() const { return open_; }
  bool is_member(int column) const { return is_member_[column]; }
  int degree(int check) const { return degrees_[check]; }
  int open_in_row(int row) const { return open_in_row_[row]; }

  // The open checks of a usable column; negative for a banned one.
  int touches(int column) const { return touches_[column]; }
  const int* all_touches() const { return touches_.data(); }

  int most_touches(int check) const {
    int most = 0;
    for (int column : code.checks[check]) most = std::max(most, touches_[column]);
    return most;
  }

  // Bans last until the stack of bans is cut back. A member must be banned before it is added.
  void ban(int column) {
    if (touches_[column] < 0) return;
    touches_[column] -= kBan;
    bans_.push_back(column);
  }
  std::size_t ban_count() const { return bans_.size(); }
  void keep_bans(std::size_t count) {
    for (; bans_.size() > count; bans_.pop_back()) touches_[bans_.back()] += kBan;
  }

  void add(int column) {
    members_.push_back(column);
    is_member_[column] = true;
    for (int check : code.columns[column]) change_degree(check, 1);
  }

  void remove_last() {
    for (int check : code.columns[members_.back()]) change_degree(check, -1);
    is_member_[members_.back()] = false;
    members_.pop_back();
  }

  // A column that no check holds stands in for the partner of a check that is declared odd.
  void declare_odd(int check) { change_degree(check, 1); }
  void retract(int check) { change_degree(check, -1); }

 private:
  void change_degree(int check, int step) {
    const int before = degrees_[check], after = degrees_[check] += step;
    const int opened = Rule::is_open(after) - Rule::is_open(before);
    if (!opened) return;
    open_in_row_[row_of_[check]] += opened;
    if (opened > 0) {
      places_[check] = static_cast<int>(open_.size());
      open_.push_back(check);
    } else {
      places_[open_[places_[check]] = open_.back()] = places_[check];
      open_.pop_back();
    }
    const int change = opened - (Rule::kPairsOnly && before + after == 3 ? step * kBan : 0);
    int* touches = touches_.data();
    for (int column : code.checks[check]) touches[column] += change;
  }

  Indices touches_, is_member_, degrees_, places_, row_of_, open_in_row_, open_, members_, bans_;
};

}  // namespace hqc
