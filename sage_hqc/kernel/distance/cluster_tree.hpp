// The search tree of clusters. While some check is open, one of its other columns must be in the
// set, so the tree branches on these, and bans each from the branches that follow.
#pragma once

#include <deque>
#include <random>

#include "distance/cluster.hpp"

namespace hqc {

// The tree recurses once per choice.
constexpr int kDeepestCluster = 4096;

// A column to add, or if negative, ~member for that member's check to be declared odd.
struct Branch {
  int column;
  float share;  // of the work below the node, as a guess
};

struct Node {
  int check = -1;
  std::vector<Branch> branches;
  // Symmetries that fix every member. They also keep the bans, which are whole orbits.
  std::vector<const Indices*> symmetries;
};

inline bool has_wide_checks(const Code& code) {
  return code.checks.items.size() > kWideCheck * code.checks.size();
}

// `Grower` has the cluster, lists the branches of an open one, and says how long its work took.
template <class Grower>
class ClusterTree {
  using Rule = typename Grower::Rule;

 public:
  template <class... Options>
  ClusterTree(const Code& code, int limit, bool lists_all, Options... options)
      : code_(code),
        limit_(limit),
        lists_all_(lists_all),
        cluster_(code),
        grower_(cluster_, options...),
        nodes_(1) {
    Node& root = nodes_[0];
    for (const Indices& symmetry : code.symmetries) root.symmetries.push_back(&symmetry);
    for (int orbit = 0; orbit < code.orbits.size(); orbit++) {
      const int column = *code.orbits[orbit].begin();
      if (!Rule::kPairsOnly || code.columns[column].size()) root.branches.push_back({column, 1});
    }
    // Heavy columns are soon ruled out, and the rest is then searched without them.
    std::stable_sort(root.branches.begin(), root.branches.end(), [&](Branch a, Branch b) {
      return code.columns[a.column].size() > code.columns[b.column].size();
    });
  }

  void search(Worker& worker, double time) {
    worker_ = &worker;
    descend(0, std::clamp(time / kClusterTaskTime, kFewestClusterTasks, kMostClusterTasks));
  }

  // Knuth's estimate: follow random paths, and weight each node by the chance of reaching it.
  // Sampling is kept short beside the result, and beside the time of a `rival`.
  double estimate(const Team& team, double rival = kNever) {
    std::mt19937_64 random;
    int paths = 0;
    do {
      sample(0, 1, random, team);
      visits_++;
      const double budget =
          std::min(kLongestSampling, kSamplingShare * std::min(rival, total_ / ++paths));
      if (elapsed() > (paths < kFewestPaths ? kFewestPaths / 2 : 1) * budget) break;
      // With wide checks a path is dear, and has looked at many children.
      if (has_wide_checks(code_) && elapsed() > kLongestSampling / 2) break;
    } while (paths < kMostPaths);
    return std::min(kHugeTime, total_ / paths);
  }

  // A quick look, which ends as soon as the time seems to pass `enough`.
  double glance(const Team& team, double enough) {
    std::mt19937_64 random;
    enough_ = kGlances * enough;
    for (int path = 0; path < kGlances && total_ <= enough_; path++) sample(0, 1, random, team);
    return total_ / kGlances;
  }

 private:
  // Looking at every child makes the estimate far steadier, so up to this many are.
  static constexpr std::size_t kMostPreviewed = 40;

  double elapsed() const { return kNodeTime * visits_ + grower_.time(); }

  void enter(std::size_t depth, int column) {
    if (nodes_.size() == depth + 1) nodes_.emplace_back();
    const Node& node = nodes_[depth];
    auto& fixing = nodes_[depth + 1].symmetries;
    fixing.clear();
    if (column < 0) return grower_.declare(node.check, ~column, 1);
    cluster_.ban(column);
    cluster_.add(column);
    for (const Indices* symmetry : node.symmetries)
      if ((*symmetry)[column] == column) fixing.push_back(symmetry);
  }

  void leave(const Node& node, int column) {
    column < 0 ? grower_.declare(node.check, ~column, -1) : cluster_.remove_last();
  }

  // A set that meets the orbit of a column can be moved onto it, so later branches avoid it all.
  void pass(const Node& node, int column) {
    if (column < 0) return;
    cluster_.ban(column);
    if (node.symmetries.empty()) return;
    orbit_.assign(1, column);
    for (std::size_t i = 0; i < orbit_.size(); i++)
      for (const Indices* symmetry : node.symmetries)
        if (const int image = (*symmetry)[orbit_[i]]; cluster_.touches(image) >= 0) {
          cluster_.ban(image);
          orbit_.push_back(image);
        }
  }

  bool is_ruled_out(int column) const { return column >= 0 && cluster_.touches(column) < 0; }

  // Lists the branches of the current cluster, and returns whether there are any.
  bool expand(Node& node) {
    visits_++;
    node.branches.clear();
    const int left = limit_ - static_cast<int>(cluster_.members().size());
    if (!cluster_.open().empty()) {
      grower_.list_branches(left, node);
    } else if (lists_all_ && left > 0 && !Rule::kPairsOnly) {
      // A closed set may be part of a larger one, which goes on anywhere.
      for (int column = 0; column < code_.length; column++)
        if (!is_ruled_out(column)) node.branches.push_back({column, grower_.share(column)});
    }
    return !node.branches.empty();
  }

  static double total_share(const std::vector<Branch>& branches) {
    double total = 0;
    for (Branch branch : branches) total += branch.share;
    return total;
  }

  // `tasks` is the number of tasks that this subtree should be cut into.
  void descend(std::size_t depth, double tasks) {
    worker_->poll();
    const Node& node = nodes_[depth];
    const double scale = worker_->in_task() ? 0 : tasks / total_share(node.branches);
    for (const Branch branch : node.branches) {
      if (is_ruled_out(branch.column)) continue;
      if (branch.column >= 0) cluster_.ban(branch.column);
      worker_->share([&] { return scale * branch.share > 1 ? kNever : 0; },
                     [&] {
                       enter(depth, branch.column);
                       const std::size_t bans = cluster_.ban_count();
                       if (cluster_.open().empty())
                         worker_->task([&] { worker_->report(cluster_.members()); });
                       if (expand(nodes_[depth + 1])) descend(depth + 1, scale * branch.share);
                       cluster_.keep_bans(bans);
                       leave(node, branch.column);
                     });
      pass(node, branch.column);
    }
  }

  // Adds the time below an expanded node to the total, as if there were `weight` such nodes.
  void sample(std::size_t depth, double weight, std::mt19937_64& random, const Team& team) {
    team.poll();
    const Node& node = nodes_[depth];
    const std::size_t bans = cluster_.ban_count();
    auto visit = [&](int column, auto below) {
      enter(depth, column);
      const std::size_t inner_bans = cluster_.ban_count();
      if (expand(nodes_[depth + 1])) below();
      cluster_.keep_bans(inner_bans);
      leave(node, column);
    };
    // Symmetries may leave few of many branches, and a sample of all would miss those.
    std::size_t count = 0;
    for (const Branch branch : node.branches)
      if (!is_ruled_out(branch.column)) count++, pass(node, branch.column);
    cluster_.keep_bans(bans);
    const std::size_t stride = 1 + count / kMostPreviewed, offset = random() % stride;
    std::vector<Branch> alive;
    const double start = elapsed();
    std::size_t number = 0;
    for (const Branch branch : node.branches) {
      if (is_ruled_out(branch.column)) continue;
      if (number++ % stride == offset) visit(branch.column, [&] { alive.push_back(branch); });
      pass(node, branch.column);
    }
    cluster_.keep_bans(bans);
    weight *= stride;
    total_ += weight * (elapsed() - start);
    if (alive.empty() || total_ > enough_) return;

    const double total = total_share(alive);
    double dart = total * (random() >> 11) * 0x1p-53;
    auto chosen = alive.begin();
    while (chosen + 1 != alive.end() && (dart -= chosen->share) >= 0) ++chosen;
    for (auto earlier = node.branches.begin(); earlier->column != chosen->column; ++earlier)
      if (!is_ruled_out(earlier->column)) pass(node, earlier->column);
    if (!is_ruled_out(chosen->column))
      visit(chosen->column,
            [&] { sample(depth + 1, weight * total / chosen->share, random, team); });
    cluster_.keep_bans(bans);
  }

  const Code& code_;
  const int limit_;
  const bool lists_all_;
  Cluster<Rule> cluster_;
  Grower grower_;
  std::deque<Node> nodes_;
  Indices orbit_;
  Worker* worker_ = nullptr;
  std::int64_t visits_ = 0;
  double total_ = 0, enough_ = kHugeTime;
};

// Whether the tree can hold sets of this size, and the memory of one thread.
inline bool fits_clusters(const Code& code, int depth) {
  for (int column = 0; column < code.length; column++)
    if (code.columns[column].size() >= kHeaviestColumn) return false;
  return depth <= kDeepestCluster;
}
inline double cluster_bytes(const Code& code) {
  return 40.0 * code.length + 24.0 * code.checks.size();
}

}  // namespace hqc
