// The clusters search for absorbing sets, which has one more branch: the check stays odd.

#include "distance/cluster_tree.hpp"
#include "graphs/graphs.hpp"
#include "graphs/odd_budget.hpp"

namespace hqc {
namespace {

class AbsorbingGrower {
 public:
  using Rule = AbsorbingRule;

  AbsorbingGrower(Cluster<Rule>& cluster, int odd, int overlap)
      : cluster_(cluster), budget_(cluster, odd, overlap) {}

  double time() const { return budget_.work * kChargeTime; }
  float share(int) const { return 1; }

  void declare(int check, int owner, int count) {
    count > 0 ? cluster_.declare_odd(check) : cluster_.retract(check);
    budget_.spend(owner, count);
  }

  void list_branches(int left, Node& node) {
    if (!budget_.allow(left)) return;
    const auto [check, owner] = budget_.branch();
    node.check = check;
    for (int column : cluster_.code.checks[check])
      if (budget_.may_take(column)) node.branches.push_back({column, 1});
    // This branch adds no column, and so is about as large as all the others together.
    if (budget_.may_declare(owner)) node.branches.push_back({~owner, 1.0f + node.branches.size()});
  }

 private:
  Cluster<Rule>& cluster_;
  OddBudget budget_;
};

using Tree = ClusterTree<AbsorbingGrower>;

}  // namespace

double absorbing_time(const Code& code, int odd, const Team& team) {
  int heaviest = 0;
  for (int column = 0; column < code.length; column++)
    heaviest = std::max(heaviest, code.columns[column].size());
  const double declared = std::min<double>(odd, 0.5 * heaviest * team.limit());
  if (!fits_clusters(code, std::min<double>(team.limit() + declared, kDeepestCluster + 1)))
    return kNever;
  auto make = [&] {
    return Plan{Tree(code, team.limit(), true, odd, code.overlap(team)).estimate(team), 0};
  };
  return kPlanTime + code.plan({-1, odd, team.limit()}, make).time;
}

void find_absorbing_sets(const Code& code, int odd, Team& team) {
  const double time = absorbing_time(code, odd, team);
  const int overlap = code.overlap(team);
  team.run(time, cluster_bytes(code), [&](Worker& worker) {
    Tree(code, team.limit(), true, odd, overlap).search(worker, time);
  });
}

}  // namespace hqc
