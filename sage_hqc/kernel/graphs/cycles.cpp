// Short cycles of the Tanner graph. Both routines start from one column per orbit, and then
// delete the orbit, since every cycle through it is accounted for.

#include <map>

#include "graphs/graphs.hpp"

namespace hqc {
namespace {

// The Tanner graph on the vertices 0, 1, ...: first the columns, then the checks.
class PrunedGraph {
 public:
  explicit PrunedGraph(const Code& code)
      : code_(code), degree_(code.length + code.checks.size()), deleted_(degree_.size()) {
    for (int vertex = 0; vertex < size(); vertex++)
      for_neighbours(vertex, [&](int) { degree_[vertex]++; });
    for (int vertex = 0; vertex < size(); vertex++)
      if (degree_[vertex] < 2) erase(vertex);
  }

  int size() const { return static_cast<int>(degree_.size()); }

  template <class Visit>
  void for_neighbours(int vertex, Visit visit) const {
    if (vertex < code_.length) {
      for (int check : code_.columns[vertex])
        if (!deleted_[code_.length + check]) visit(code_.length + check);
    } else {
      for (int column : code_.checks[vertex - code_.length])
        if (!deleted_[column]) visit(column);
    }
  }

  bool has(int vertex) const { return !deleted_[vertex]; }

  // Also deletes the vertices that are then on no cycle for lack of neighbours.
  void erase(int vertex) {
    for (Indices doomed{vertex}; !doomed.empty();) {
      const int next = doomed.back();
      doomed.pop_back();
      if (deleted_[next]) continue;
      deleted_[next] = true;
      for_neighbours(next, [&](int other) {
        if (--degree_[other] == 1) doomed.push_back(other);
      });
    }
  }

 private:
  const Code& code_;
  Indices degree_;
  std::vector<char> deleted_;
};

// Counts the closed paths from one column, by how many of their columns lie in its orbit.
class ClosedPaths {
 public:
  using Tally = std::map<std::pair<int, int>, std::int64_t>;

  ClosedPaths(const Code& code, const Indices& orbit_of, int length, Worker& worker)
      : code_(code),
        orbit_of_(orbit_of),
        columns_(length / 2),
        worker_(worker),
        on_path_(code.length),
        check_on_path_(code.checks.size()),
        closing_(code.length) {}

  void count(Tally& tally) {
    for (orbit_ = 0; orbit_ < code_.orbits.size(); orbit_++) {
      start_ = *code_.orbits[orbit_].begin();
      walks_.assign(columns_ + 1, 0);
      const bool many_orbits = code_.orbits.size() > 1000;
      worker_.share([&] { return many_orbits ? 0 : kNever; },
                    [&] {
                      for (int check : code_.columns[start_]) change_closing(check, 1);
                      extend(start_, 1, 1);
                      for (int check : code_.columns[start_]) change_closing(check, -1);
                    });
      for (int share = 1; share <= columns_; share++)
        if (walks_[share]) tally[{code_.orbits[orbit_].size(), share}] += walks_[share];
    }
  }

 private:
  // closing_[c] is the number of checks off the path that hold both c and the start.
  void change_closing(int check, int change) {
    for (int column : code_.checks[check]) closing_[column] += change;
  }

  void extend(int column, int columns, int share) {
    worker_.poll();
    on_path_[column] = true;
    for (int check : code_.columns[column]) {
      if (check_on_path_[check]) continue;
      const auto members = code_.checks[check];
      const bool holds_start = std::binary_search(members.begin(), members.end(), start_);
      check_on_path_[check] = true;
      if (holds_start) change_closing(check, -1);
      if (columns + 1 == columns_) {
        worker_.task([&] { close(check, share); });
      } else {
        for (int next : members)
          if (usable(next))
            worker_.task([&] { extend(next, columns + 1, share + (orbit_of_[next] == orbit_)); });
      }
      if (holds_start) change_closing(check, 1);
      check_on_path_[check] = false;
    }
    on_path_[column] = false;
  }

  void close(int check, int share) {
    std::int64_t inside = 0, outside = 0;
    for (int last : code_.checks[check]) {
      const int ways = usable(last) ? closing_[last] : 0;
      inside += orbit_of_[last] == orbit_ ? ways : 0;
      outside += orbit_of_[last] == orbit_ ? 0 : ways;
    }
    walks_[share + 1] += inside;
    walks_[share] += outside;
  }

  bool usable(int column) const { return !on_path_[column] && orbit_of_[column] >= orbit_; }

  const Code& code_;
  const Indices& orbit_of_;
  const int columns_;
  Worker& worker_;
  int orbit_ = 0, start_ = 0;
  std::vector<char> on_path_, check_on_path_;
  Indices closing_;
  std::vector<std::int64_t> walks_;
};

}  // namespace

int girth(const Code& code, const Team& team) {
  PrunedGraph graph(code);
  Indices distance(graph.size(), -1), queue;
  int shortest = std::numeric_limits<int>::max();
  for (int orbit = 0; orbit < code.orbits.size() && shortest > 4; orbit++) {
    const int start = *code.orbits[orbit].begin();
    if (!graph.has(start)) continue;
    queue.assign(1, start);
    distance[start] = 0;
    // The graph is bipartite, so a cycle shows as a vertex that is reached twice at one distance.
    for (std::size_t i = 0; i < queue.size() && 2 * (distance[queue[i]] + 1) < shortest; i++) {
      team.poll();
      const int next = distance[queue[i]] + 1;
      graph.for_neighbours(queue[i], [&](int other) {
        if (distance[other] == next) shortest = 2 * next;
        if (distance[other] >= 0) return;
        distance[other] = next;
        queue.push_back(other);
      });
    }
    for (int vertex : queue) distance[vertex] = -1;
    for (int column : code.orbits[orbit]) graph.erase(column);
  }
  return shortest == std::numeric_limits<int>::max() ? 0 : shortest;
}

std::vector<std::array<std::int64_t, 3>> count_cycles(const Code& code, int length, Team& team) {
  Indices orbit_of(code.length);
  for (int orbit = 0; orbit < code.orbits.size(); orbit++)
    for (int column : code.orbits[orbit]) orbit_of[column] = orbit;
  std::vector<std::array<std::int64_t, 3>> triples;
  std::mutex mutex;
  team.run(kCycleEdgeTime * code.checks.items.size(), 6.0 * code.length, [&](Worker& worker) {
    ClosedPaths::Tally tally;
    ClosedPaths(code, orbit_of, length, worker).count(tally);
    std::lock_guard<std::mutex> lock(mutex);
    for (auto [key, walks] : tally) triples.push_back({key.first, key.second, walks});
  });
  return triples;
}

}  // namespace hqc
