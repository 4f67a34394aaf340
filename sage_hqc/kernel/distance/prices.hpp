// The covering bound: how many more columns a cluster needs. The manual has the proof.
//
// Each open check gets a price, which all its usable columns are charged. No column is charged
// more than one unit, so the sum of the prices counts columns. A column may pass a charge on to
// all other columns of an idle check, since taking it would open that check.
#pragma once

#include "distance/cluster.hpp"

namespace hqc {

// Divisible by 1 to 16. Other shares are rounded down, which only weakens the bound.
constexpr int kUnit = 720720;
// Smaller charges are not worth passing on.
constexpr int kLeastCharge = kUnit / 12;

template <class Rule>
class Prices {
 public:
  // A charge is passed on up to `effort` times.
  Prices(Cluster<Rule>& cluster, int effort)
      : cluster_(cluster),
        code_(cluster.code),
        effort_(effort),
        rooms_(code_.length, kUnit),
        shares_(1),
        prices_(code_.checks.size()) {
    for (int column = 0; column < code_.length; column++)
      while (static_cast<int>(shares_.size()) <= code_.columns[column].size())
        shares_.push_back(kUnit / shares_.size());
  }

  // The columns that were looked at.
  std::int64_t work = 0;

  // Returns false if `left` more columns cannot close the cluster. May ban some that cannot help.
  bool allow(int left) {
    if (!rows_allow(left)) return false;
    slack_ = std::int64_t{left} * kUnit;
    const int* touches = cluster_.all_touches();
    std::int64_t narrowest = INT64_MAX;
    for (int check : cluster_.open()) {
      int most = 0;
      std::int64_t usable = 0;
      for (int column : code_.checks[check]) {
        most = std::max(most, touches[column]);
        usable += touches[column] >= 0;
      }
      narrowest = std::min(narrowest, usable << 32 | check);
      work += code_.checks[check].size();
      if (!most || (slack_ -= prices_[check] = shares_[most]) < 0) return false;
    }
    narrowest_ = static_cast<int>(narrowest & INT32_MAX);
    if (effort_ > 0) improve();
    return slack_ >= 0;
  }

  // The rest is for a cluster that `allow` has passed.
  // At effort 0: the first of the open checks with the fewest usable columns.
  int narrowest() const { return narrowest_; }
  // At higher efforts: the open checks, in order.
  const Indices& open() const { return open_; }

  // A column wastes what it is not charged, and the slack has to pay for that.
  bool may_take(int column) const {
    if (effort_ > 0 || slack_ >= kUnit) return true;
    int charged = 0;
    for (int check : code_.columns[column])
      charged += Rule::is_open(cluster_.degree(check)) ? prices_[check] : 0;
    return kUnit - charged <= slack_;
  }

 private:
  struct Charge {
    int check, amount, relieved;
  };

  // Every column closes at most one check of a block row, and in a full row it has to.
  bool rows_allow(int left) {
    const int rows = static_cast<int>(code_.block_rows.size());
    full_rows_.clear();
    for (int row = 0; row < rows; row++) {
      if (cluster_.open_in_row(row) > left) return false;
      if (cluster_.open_in_row(row) == left) full_rows_.push_back(&code_.block_rows[row]);
    }
    if (full_rows_.empty()) return true;
    for (int check : cluster_.open()) {
      work += code_.checks[check].size();
      bool is_closable = false;
      for (int column : code_.checks[check]) {
        if (cluster_.touches(column) < 0) continue;
        auto closes = [&](const BlockRow* row) {
          return Rule::is_open(cluster_.degree(row->checks[row->slot_of[column]]));
        };
        if (std::all_of(full_rows_.begin(), full_rows_.end(), closes))
          is_closable = true;
        else
          cluster_.ban(column);
      }
      if (!is_closable) return false;
    }
    return true;
  }

  // Raises prices where there is room, and bans the columns that would waste too much.
  void improve() {
    open_ = cluster_.open();
    std::sort(open_.begin(), open_.end());
    last_work_ = work + kMostNodeWork;
    for (int check : open_) charge({check, prices_[check], -1});
    for (int round = 0; round < kPriceRounds && slack_ >= 0; round++)
      for (int check : open_) {
        // From here on the price is the last rise, and a check that could not rise is left alone.
        if (prices_[check]) slack_ -= prices_[check] = raise(check, -1, kUnit, effort_);
        if (slack_ < 0) break;
      }
    if (0 <= slack_ && slack_ < kUnit)
      for (int check : open_)
        for (int column : code_.checks[check])
          if (rooms_[column] > slack_) cluster_.ban(column);
    for (const Charge& charge : charges_)
      for (int column : code_.checks[charge.check]) rooms_[column] = kUnit;
    charges_.clear();
  }

  // What a usable column can still be charged. Banned ones take any amount.
  int room(int column) const { return cluster_.touches(column) < 0 ? kUnit : rooms_[column]; }

  int least_room(int check, int except, int amount) {
    work += code_.checks[check].size();
    for (int column : code_.checks[check])
      amount = std::min(amount, column == except ? kUnit : room(column));
    return amount;
  }

  void apply(const Charge& charge, int sign) {
    work += code_.checks[charge.check].size();
    const int amount = sign * charge.amount;
    const int* touches = cluster_.all_touches();
    for (int column : code_.checks[charge.check])
      rooms_[column] -= touches[column] < 0 ? 0 : amount;
    if (charge.relieved >= 0) rooms_[charge.relieved] += 2 * amount;
  }

  void charge(const Charge& charge) {
    apply(charge, 1);
    charges_.push_back(charge);
  }

  void keep_charges(std::size_t count) {
    for (; charges_.size() > count; charges_.pop_back()) apply(charges_.back(), -1);
  }

  // Charges up to `amount` to the columns of a check, and relieves one of them of as much.
  int raise(int check, int relieved, int amount, int effort) {
    const std::size_t before = charges_.size();
    if (effort > 0)
      for (int column : code_.checks[check]) {
        if (column == relieved || room(column) >= amount) continue;
        make_room(column, check, amount, effort);
        if ((amount = std::min(amount, rooms_[column])) < kLeastCharge) break;
      }
    if (amount >= kLeastCharge) amount = least_room(check, relieved, amount);
    if (amount < kLeastCharge) return keep_charges(before), 0;
    charge({check, amount, relieved});
    return amount;
  }

  void make_room(int column, int from, int amount, int effort) {
    for (int inner = 0; inner < effort; inner++)
      for (int check : code_.columns[column]) {
        if (work > last_work_) return;
        if (check == from || !Rule::is_idle(cluster_.degree(check))) continue;
        raise(check, column, amount - rooms_[column], inner);
        if (rooms_[column] > amount - kLeastCharge) return;
      }
  }

  Cluster<Rule>& cluster_;
  const Code& code_;
  const int effort_;
  Indices rooms_, shares_, prices_, open_;
  std::vector<const BlockRow*> full_rows_;
  int narrowest_ = -1;
  std::int64_t slack_ = 0, last_work_ = 0;
  std::vector<Charge> charges_;
};

}  // namespace hqc
