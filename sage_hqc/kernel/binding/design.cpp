// The hunt for slopes, as a Python function.

#include "binding/python.hpp"
#include "design/hunt.hpp"

namespace hqc {
namespace {

PyObject* hunt_slopes(PyObject* args) {
  Ring ring;
  Demands demands;
  PyObject *powers, *logarithms, *points, *first, *keep_going;
  double seconds;
  unsigned long long seed;
  parse(args, "(iiOO)OO(iiii)dKO", &ring.radix, &ring.digits, &powers, &logarithms, &points, &first,
        &demands.slopes, &demands.girth, &demands.distance, &demands.dimension, &seconds, &seed,
        &keep_going);
  ring.powers = to_vector(powers), ring.logarithms = to_vector(logarithms);
  const Indices given_points = to_vector(points), given_slopes = to_vector(first);
  Team team(1, 0);
  Catch found;
  supervise(team, keep_going, [&] {
    found = hunt(ring, given_points, given_slopes, demands, 1e9 * seconds, seed, team);
  });
  return Py_BuildValue("NNiiLiN", to_list(found.slopes), to_list(found.word), found.dimension,
                       found.deepest, static_cast<long long>(found.hits), found.heaviest,
                       PyBool_FromLong(found.exhausted));
}

}  // namespace

PyMethodDef design_methods[] = {method<hunt_slopes>("hunt"), {}};

}  // namespace hqc
