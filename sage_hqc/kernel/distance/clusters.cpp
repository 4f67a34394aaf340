// The clusters search for words and for stopping sets, which differ only in their rule.

#include "distance/cluster_tree.hpp"
#include "distance/prices.hpp"
#include "distance/searches.hpp"

namespace hqc {
namespace {

// Below this effort there is no bound at all, for tests to compare with.
constexpr int kLeastEffort = 0;

template <class Rule_>
class PricedGrower {
 public:
  using Rule = Rule_;

  PricedGrower(Cluster<Rule>& cluster, int effort)
      : cluster_(cluster), effort_(effort), prices_(cluster, effort) {
    // Without passed charges the bound is weak, and the number of branches matters most.
    const double shrink = effort > 0 ? kShrinkPerCheck : 1;
    shares_[0] = 1;
    for (int i = 1; i <= 2 * kSpread; i++) shares_[i] = shares_[i - 1] / shrink;
  }

  double time() const { return prices_.work * (effort_ > 0 ? kChargeTime : kPriceTime); }

  float share(int column) const {
    const int opened = cluster_.code.columns[column].size() - 2 * cluster_.touches(column);
    return shares_[kSpread + std::clamp(opened, -kSpread, kSpread)];
  }

  void declare(int, int, int) {}

  void list_branches(int left, Node& node) {
    if (left == 0) return;
    const Lists& checks = cluster_.code.checks;
    if (effort_ < kLeastEffort) {
      node.check = *std::min_element(cluster_.open().begin(), cluster_.open().end());
    } else if (may_be_lightest() && prices_.allow(left)) {
      node.check = effort_ > 0 ? cheapest_check() : prices_.narrowest();
    } else {
      return;
    }
    for (int column : checks[node.check]) {
      if (cluster_.touches(column) < 0) continue;
      if (effort_ < kLeastEffort || prices_.may_take(column))
        node.branches.push_back({column, share(column)});
      else
        cluster_.ban(column);
    }
  }

 private:
  // Columns that open or close more checks than this are not told apart.
  static constexpr int kSpread = 16;

  // A word with more than half of an ignored word gets lighter by adding that.
  bool may_be_lightest() {
    const Code& code = cluster_.code;
    if (!Rule::kIsLinear || !code.ignored.size()) return true;
    for (int number : code.ignored_at[cluster_.members().back()]) {
      const auto word = code.ignored[number];
      int room = word.size() / 2;
      for (int column : word) room -= cluster_.is_member(column);
      if (room < 0) return false;
      if (room == 0)
        for (int column : word) cluster_.ban(column);
    }
    return true;
  }

  int cheapest_check() {
    int best = -1;
    float least = 0;
    for (int check : prices_.open()) {
      const auto columns = cluster_.code.checks[check];
      prices_.work += columns.size();
      float width = 0;
      for (int column : columns) width += cluster_.touches(column) < 0 ? 0 : share(column);
      if (best < 0 || width < least) best = check, least = width;
    }
    return best;
  }

  Cluster<Rule>& cluster_;
  const int effort_;
  Prices<Rule> prices_;
  float shares_[2 * kSpread + 1];
};

template <class Rule>
using Tree = ClusterTree<PricedGrower<Rule>>;

// Passing charges on shrinks the tree of a long sparse code a thousandfold, and only slows that of
// a dense one. So the effort rises for as long as the estimate falls.
template <class Rule>
Plan plan(const Code& code, const Team& team) {
  return code.plan({Rule::kIsLinear, bool(team.collect), team.limit()}, [&] {
    Plan best{kNever, 0};
    if (!fits_clusters(code, team.limit())) return best;
    const int most = has_wide_checks(code) ? 0 : kMostEffort;
    for (int effort = 0; effort <= most && best.time > kWorthEffort; effort++) {
      const double time =
          Tree<Rule>(code, team.limit(), bool(team.collect), effort).estimate(team, best.time);
      // Estimates of the deeper trees, at low effort, tend to fall short.
      if (time > (effort <= 2 ? kTrustInEffort : 1) * best.time) break;
      best = {time, effort};
    }
    return best;
  });
}

template <class Rule>
double time(const Code& code, int, Team& team) {
  if (team.rival < kNever && fits_clusters(code, team.limit())) {
    const double enough = kFarBehind * team.rival;
    const double time = Tree<Rule>(code, team.limit(), bool(team.collect), 0).glance(team, enough);
    if (time > enough) return time;
  }
  return kPlanTime + plan<Rule>(code, team).time;
}

template <class Rule>
void run_with(const Code& code, Plan plan, Team& team) {
  team.run(plan.time, cluster_bytes(code), [&](Worker& worker) {
    Tree<Rule>(code, team.limit(), worker.collects(), plan.effort).search(worker, plan.time);
  });
}

template <class Rule>
void run(const Code& code, int, Team& team) {
  run_with<Rule>(code, plan<Rule>(code, team), team);
}

template <class Rule, int Effort>
void run_fixed(const Code& code, int, Team& team) {
  run_with<Rule>(code, {kLongestTask, Effort}, team);
}

template <class Rule>
constexpr std::array<ExactSearch, 4> kFixed{{{time<Rule>, run_fixed<Rule, -1>},
                                             {time<Rule>, run_fixed<Rule, 0>},
                                             {time<Rule>, run_fixed<Rule, 1>},
                                             {time<Rule>, run_fixed<Rule, 3>}}};

}  // namespace

const ExactSearch kClusters{time<WordRule>, run<WordRule>};
const ExactSearch kStoppingSets{time<StoppingRule>, run<StoppingRule>};
const std::array<ExactSearch, 4> kFixedClusters = kFixed<WordRule>,
                                 kFixedStoppingSets = kFixed<StoppingRule>;

}  // namespace hqc
