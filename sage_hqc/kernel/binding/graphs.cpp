// The structure of a Tanner graph, as Python functions.

#include "graphs/graphs.hpp"

#include "binding/python.hpp"

namespace hqc {
namespace {

PyObject* symmetries(PyObject* args) {
  const Code* code;
  double seconds;
  PyObject* keep_going;
  parse(args, "O&dO", to_code, &code, &seconds, &keep_going);
  Team team(1, 0);
  Symmetries found{{}, false};
  supervise(team, keep_going, [&] { found = find_symmetries(*code, 1e9 * seconds, team); });
  Lists joined;
  for (const Indices& symmetry : found.generators) joined.append(symmetry);
  return Py_BuildValue("NN", to_bytes(joined.items), PyBool_FromLong(found.complete));
}

PyObject* block_rows(PyObject* args) {
  const Code* code;
  parse(args, "O&", to_code, &code);
  Team team(1, 0);
  Lists rows;
  supervise(team, Py_None, [&] { rows = find_block_rows(*code, team); });
  return Py_BuildValue("NN", to_list(rows.starts), to_list(rows.items));
}

PyObject* shortest_cycle(PyObject* args) {
  const Code* code;
  parse(args, "O&", to_code, &code);
  Team team(1, 0);
  int length = 0;
  supervise(team, Py_None, [&] { length = girth(*code, team); });
  return PyLong_FromLong(length);
}

PyObject* cycles(PyObject* args) {
  const Code* code;
  int length, threads;
  parse(args, "O&ii", to_code, &code, &length, &threads);
  Team team(threads, 0);
  std::vector<std::int64_t> numbers;
  supervise(team, Py_None, [&] {
    for (const auto& triple : count_cycles(*code, length, team))
      numbers.insert(numbers.end(), triple.begin(), triple.end());
  });
  return to_list(numbers);
}

}  // namespace

PyMethodDef graph_methods[] = {method<symmetries>("symmetries"),
                               method<block_rows>("block_rows"),
                               method<shortest_cycle>("girth"),
                               method<cycles>("cycles"),
                               {}};

}  // namespace hqc
