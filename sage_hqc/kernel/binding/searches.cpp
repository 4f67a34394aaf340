// The searches for words and small sets, as Python functions.

#include "distance/searches.hpp"

#include "binding/python.hpp"
#include "core/orbits.hpp"
#include "graphs/graphs.hpp"

namespace hqc {
namespace {

// A search with its arguments, from a tuple. Absorbing sets alone use `odd`.
struct Query {
  explicit Query(PyObject* tuple) {
    const char* name;
    parse(tuple, "O&isii", to_code, &code, &dimension, &name, &limit, &odd);
    const std::map<std::string, const ExactSearch*> known = {
        {"shortening", &kShortening},
        {"exhaustive shortening", &kExhaustiveShortening},
        {"brouwer-zimmermann", &kBrouwerZimmermann},
        {"clusters", &kClusters},
        {"clusters unbounded", &kFixedClusters[0]},
        {"clusters 0", &kFixedClusters[1]},
        {"clusters 1", &kFixedClusters[2]},
        {"clusters 3", &kFixedClusters[3]},
        {"stopping", &kStoppingSets},
        {"stopping unbounded", &kFixedStoppingSets[0]},
        {"stopping 0", &kFixedStoppingSets[1]},
        {"stopping 1", &kFixedStoppingSets[2]},
        {"stopping 3", &kFixedStoppingSets[3]},
        {"absorbing", nullptr}};
    search = known.at(name);
  }

  double time(Team& team) const {
    return search ? search->time(*code, dimension, team) : absorbing_time(*code, odd, team);
  }
  void run(Team& team) const {
    search ? search->run(*code, dimension, team) : find_absorbing_sets(*code, odd, team);
  }

  const Code* code;
  const ExactSearch* search;
  int dimension, limit, odd;
};

// Each column has some words of bits. A wanted word is one whose columns do not cancel them all.
void want_outside(Team& team, const Code& code, PyObject* buffer) {
  if (buffer == Py_None) return;
  std::vector<Word> bits = to_vector<Word>(buffer);
  team.wanted = [planes = bits.size() / code.length, bits](const Indices& support) {
    for (std::size_t plane = 0; plane < planes; plane++) {
      Word sum = 0;
      for (int column : support) sum ^= bits[column * planes + plane];
      if (sum) return true;
    }
    return false;
  };
}

PyObject* estimate(PyObject* args) {
  PyObject *tuple, *keep_going;
  int lists_all;
  double rival;
  parse(args, "O!pdO", &PyTuple_Type, &tuple, &lists_all, &rival, &keep_going);
  const Query query(tuple);
  Team team(1, query.limit);
  team.rival = 1e9 * rival;
  if (lists_all) team.collect = [](const Indices&) {};
  double time = kNever;
  supervise(team, keep_going, [&] { time = query.time(team); });
  return PyFloat_FromDouble(time / 1e9);
}

PyObject* find(PyObject* args) {
  PyObject *tuple, *outside, *done, *keep_going;
  long long first, stride, last;
  int threads;
  parse(args, "O!O(LLL)YiO", &PyTuple_Type, &tuple, &outside, &first, &stride, &last, &done,
        &threads, &keep_going);
  if (stride < 1 || PyByteArray_Size(done) != 16)
    throw std::invalid_argument("the part is malformed");
  const Query query(tuple);
  Team team(threads, query.limit, {first, stride, last});
  want_outside(team, *query.code, outside);
  supervise(
      team, keep_going, [&] { query.run(team); },
      [&] {
        const std::int64_t tasks[] = {std::min(team.done(), team.word_task()), team.word_task()};
        std::memcpy(PyByteArray_AsString(done), tasks, sizeof tasks);
      });
  return to_list(team.word());
}

PyObject* list_orbits(PyObject* args) {
  PyObject *tuple, *keep_going;
  int threads;
  parse(args, "O!iO", &PyTuple_Type, &tuple, &threads, &keep_going);
  const Query query(tuple);
  Team team(threads, query.limit);
  Orbits orbits;
  supervise(team, keep_going, [&] {
    OrbitCollector collector(*query.code, team);
    team.collect = [&](const Indices& set) { collector.add(set); };
    query.run(team);
    team.poll();
    orbits = collector.finish();
  });
  if (team.done() != kNoTask || team.stopped()) throw std::runtime_error("the listing was stopped");
  return Py_BuildValue("NNN", to_bytes(orbits.firsts.starts), to_bytes(orbits.firsts.items),
                       to_bytes(orbits.sizes));
}

PyObject* guess(PyObject* args) {
  const Code* code;
  int decodes, limit, threads;
  double seconds;
  unsigned long long seed;
  PyObject *outside, *keep_going;
  parse(args, "O&pOidKiO", to_code, &code, &decodes, &outside, &limit, &seconds, &seed, &threads,
        &keep_going);
  Team team(threads, limit);
  want_outside(team, *code, outside);
  supervise(team, keep_going, [&] {
    (decodes ? guess_by_decoding : guess_light_word)(*code, 1e9 * seconds, seed, team);
  });
  return to_list(team.word());
}

}  // namespace

PyMethodDef search_methods[] = {method<estimate>("estimate"),
                                method<find>("find"),
                                method<list_orbits>("list_orbits"),
                                method<guess>("guess"),
                                {}};

}  // namespace hqc
