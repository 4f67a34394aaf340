// The covering bound for absorbing sets, where some open checks may stay odd instead.
#pragma once

#include <utility>

#include "distance/prices.hpp"

namespace hqc {

class OddBudget {
 public:
  OddBudget(Cluster<AbsorbingRule>& cluster, int odd, int overlap)
      : cluster_(cluster),
        code_(cluster.code),
        overlap_(overlap),
        odd_(odd),
        quotas_(code_.length),
        seen_(code_.length) {
    for (int column = 0; column < code_.length; column++) {
      quotas_[column] = (weight(column) - 1) / 2;
      if (weight(column)) lightest_ = std::min(lightest_, weight(column));
    }
  }

  std::int64_t work = 0;

  // Returns false if `left` more columns cannot complete an absorbing set.
  bool allow(int left) {
    gather_open_checks();
    if (!bound_the_costs(left)) return false;
    // The prices of the checks that have to close: all but the dearest that may stay odd.
    std::int64_t need = 0;
    int odd = odd_;
    waived_.clear();
    for (auto entry = open_.begin(); entry != open_.end();) {
      const std::size_t start = waived_.size();
      const int owner = entry->owner;
      int quota = quotas_[owner];
      for (; entry != open_.end() && entry->owner == owner; ++entry) {
        if (entry->most >= fewest_touches_) {
          need += waived_.emplace_back(kUnit / entry->most);
        } else if (--quota < 0 || --odd < 0) {
          return false;
        }
      }
      keep_dearest(start, quota);
    }
    keep_dearest(0, odd);
    for (int price : waived_) need -= price;
    return need <= std::int64_t{left} * kUnit;
  }

  // The rest is for a cluster that `allow` has passed.
  bool may_take(int column) const {
    const int touches = cluster_.touches(column);
    return touches >= fewest_touches_ && weight(column) - 2 * touches <= dearest_ &&
           touches + partners_ > weight(column) / 2;
  }

  // The open check to branch on, and its member. Members that can afford the least come first.
  std::pair<int, int> branch() {
    std::pair<int, int> least{kBan, 0};
    const Open* best = nullptr;
    for (const Open& entry : open_) {
      if (entry.most < fewest_touches_) return {entry.check, entry.owner};
      std::pair<int, int> rank{std::min(quotas_[entry.owner], odd_), 0};
      if (rank.first > least.first) continue;
      work += code_.checks[entry.check].size();
      for (int column : code_.checks[entry.check])
        rank.second += cluster_.touches(column) >= fewest_touches_;
      if (rank < least) least = rank, best = &entry;
    }
    return {best->check, best->owner};
  }

  bool may_declare(int owner) const { return odd_ > 0 && quotas_[owner] > 0; }
  void spend(int owner, int count) { odd_ -= count, quotas_[owner] -= count; }

 private:
  struct Open {
    int check, owner, most;
  };

  int weight(int column) const { return code_.columns[column].size(); }

  // Also lists what each column with several touches would add to the number of odd checks.
  void gather_open_checks() {
    open_.clear();
    costs_.clear();
    stamp_++;
    for (int member : cluster_.members())
      for (int check : code_.columns[member]) {
        if (cluster_.degree(check) != 1) continue;
        open_.push_back({check, member, cluster_.most_touches(check)});
        work += code_.checks[check].size();
      }
    widest_ = 1;
    for (const Open& entry : open_) widest_ = std::max(widest_, entry.most);
    if (widest_ == 1) return;
    for (const Open& entry : open_) {
      if (entry.most < widest_) continue;
      for (int column : code_.checks[entry.check])
        if (cluster_.touches(column) == widest_ && std::exchange(seen_[column], stamp_) != stamp_)
          costs_.push_back(weight(column) - 2 * widest_);
    }
    std::sort(costs_.begin(), costs_.end());
  }

  // Adding k columns changes the odd checks by their costs, less two for each check they share.
  bool bound_the_costs(int left) {
    const std::int64_t budget = odd_ - static_cast<std::int64_t>(open_.size());
    const int other_cost = lightest_ - 2 * std::max(1, widest_ - 1);
    bool possible = budget >= 0;
    std::int64_t cheapest = 0;
    dearest_ = -kBan;
    for (std::int64_t k = 1; k <= left; k++) {
      const std::int64_t room = budget + overlap_ * k * (k - 1) - cheapest;
      const int next =
          k <= static_cast<int>(costs_.size()) ? std::min(costs_[k - 1], other_cost) : other_cost;
      if (next <= room)
        possible = true, dearest_ = std::max<int>(dearest_, std::min<std::int64_t>(room, kBan));
      cheapest += next;
    }
    partners_ = static_cast<int>(std::min<std::int64_t>(std::int64_t{overlap_} * (left - 1), kBan));
    fewest_touches_ = std::max({1, (lightest_ - dearest_ + 1) / 2, lightest_ / 2 + 1 - partners_});
    return possible;
  }

  void keep_dearest(std::size_t start, std::size_t count) {
    if (waived_.size() - start <= count) return;
    if (count) std::sort(waived_.begin() + start, waived_.end(), std::greater<>());
    waived_.resize(start + count);
  }

  Cluster<AbsorbingRule>& cluster_;
  const Code& code_;
  const int overlap_;
  int odd_, lightest_ = kHeaviestColumn;
  // For the columns to come: the most touches, the largest cost, and what they can share.
  int widest_ = 0, fewest_touches_ = 0, dearest_ = 0, partners_ = 0;
  Indices quotas_, costs_, waived_;
  std::vector<std::int64_t> seen_;
  std::int64_t stamp_ = 0;
  std::vector<Open> open_;
};

}  // namespace hqc
