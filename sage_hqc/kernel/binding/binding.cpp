// The Python module sage_hqc.kernel._kernel. It uses the stable ABI and takes plain buffers of
// 32-bit integers, so that one build serves every Python and every Sage. See _kernel.pyi.

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <chrono>
#include <cstring>
#include <future>
#include <map>
#include <stdexcept>

#include "distance/searches.hpp"
#include "graphs/graphs.hpp"

namespace {

using namespace hqc;

struct Handle {
  std::unique_ptr<Code> code;
  // How many tasks of an interrupted search are complete, by search and weight.
  std::map<std::pair<const ExactSearch*, int>, std::int64_t> done;
};

constexpr const char* kCapsule = "sage_hqc.kernel._kernel.Code";

struct PythonError {};

int to_handle(PyObject* object, void* handle) {
  return (*static_cast<void**>(handle) = PyCapsule_GetPointer(object, kCapsule)) != nullptr;
}

int to_search(PyObject* object, void* search) {
  const std::pair<const char*, const ExactSearch*> known[] = {
      {"shortening", &kShortening},
      {"exhaustive shortening", &kExhaustiveShortening},
      {"clusters", &kClusters},
      {"brouwer-zimmermann", &kBrouwerZimmermann}};
  for (auto [name, candidate] : known)
    if (PyUnicode_Check(object) && !PyUnicode_CompareWithASCIIString(object, name)) {
      *static_cast<const ExactSearch**>(search) = candidate;
      return 1;
    }
  PyErr_SetString(PyExc_ValueError, "unknown search");
  return 0;
}

Indices to_indices(PyObject* object) {
  char* bytes;
  Py_ssize_t size;
  if (PyBytes_AsStringAndSize(object, &bytes, &size) < 0) throw PythonError{};
  Indices indices(size / sizeof(int));
  if (!indices.empty()) std::memcpy(indices.data(), bytes, indices.size() * sizeof(int));
  return indices;
}

std::vector<Indices> to_arrays(PyObject* list) {
  std::vector<Indices> arrays;
  for (Py_ssize_t i = 0; i < PyList_Size(list); i++)
    arrays.push_back(to_indices(PyList_GetItem(list, i)));
  return arrays;
}

template <class Numbers>
PyObject* to_list(const Numbers& numbers) {
  PyObject* list = PyList_New(numbers.size());
  for (std::size_t i = 0; list && i < numbers.size(); i++)
    PyList_SetItem(list, i, PyLong_FromLongLong(numbers[i]));
  return list;
}

// Runs `job` on another thread. This one stays free to take Ctrl-C and to call `keep_going`.
// Returns whether the job ran to its end.
template <class Job>
bool supervise(Team& team, PyObject* keep_going, Job job) {
  std::future<void> result = std::async(std::launch::async, job);
  for (bool ready = false; !ready;) {
    Py_BEGIN_ALLOW_THREADS
    ready = result.wait_for(std::chrono::milliseconds(10)) == std::future_status::ready;
    Py_END_ALLOW_THREADS
    if (ready || team.stopped()) continue;
    if (PyErr_CheckSignals() < 0) {
      team.stop();
    } else if (keep_going != Py_None) {
      PyObject* answer = PyObject_CallNoArgs(keep_going);
      if (answer != Py_True) team.stop();
      Py_XDECREF(answer);
    }
  }
  try {
    result.get();
  } catch (const Cancelled&) {
  }
  return !team.stopped();
}

void raise_if_interrupted() {
  if (PyErr_Occurred()) throw PythonError{};
}

PyObject* make_code(PyObject* args) {
  int length;
  PyObject *starts, *columns, *row_list, *symmetry_list;
  if (!PyArg_ParseTuple(args, "iOOO!O!", &length, &starts, &columns, &PyList_Type, &row_list,
                        &PyList_Type, &symmetry_list))
    return nullptr;
  Lists checks{to_indices(starts), to_indices(columns)}, block_rows;
  for (const Indices& row : to_arrays(row_list)) block_rows.append(row);
  std::vector<Indices> symmetries = to_arrays(symmetry_list);
  auto handle = std::make_unique<Handle>();
  Team team(1, 0);
  supervise(team, Py_None, [&] {
    handle->code =
        std::make_unique<Code>(length, std::move(checks), block_rows, std::move(symmetries), team);
  });
  raise_if_interrupted();
  return PyCapsule_New(handle.release(), kCapsule, [](PyObject* capsule) {
    delete static_cast<Handle*>(PyCapsule_GetPointer(capsule, kCapsule));
  });
}

PyObject* fits_densely(PyObject* args) {
  Handle* handle;
  if (!PyArg_ParseTuple(args, "O&", to_handle, &handle)) return nullptr;
  return PyBool_FromLong(handle->code->fits_densely());
}

PyObject* estimate(PyObject* args) {
  Handle* handle;
  const ExactSearch* search;
  int dimension, limit;
  if (!PyArg_ParseTuple(args, "O&iO&i", to_handle, &handle, &dimension, to_search, &search, &limit))
    return nullptr;
  Team team(1, limit);
  double time = kNever;
  supervise(team, Py_None, [&] { time = search->time(*handle->code, dimension, team); });
  raise_if_interrupted();
  return PyFloat_FromDouble(time / 1e9);
}

// The arguments of `find` and `count`.
struct Request {
  explicit Request(PyObject* args) {
    if (!PyArg_ParseTuple(args, "O&iO&iiO", to_handle, &handle, &dimension, to_search, &search,
                          &limit, &threads, &keep_going))
      throw PythonError{};
  }
  void run(Team& team) const { search->run(*handle->code, dimension, team); }

  Handle* handle;
  const ExactSearch* search;
  int dimension, limit, threads;
  PyObject* keep_going;
};

PyObject* find(PyObject* args) {
  const Request request(args);
  std::int64_t& done = request.handle->done[{request.search, request.limit}];
  Team team(request.threads, request.limit, false, done);
  const bool complete = supervise(team, request.keep_going, [&] { request.run(team); });
  done = complete ? 0 : team.done();
  raise_if_interrupted();
  return Py_BuildValue("NN", PyBool_FromLong(complete), to_list(team.word()));
}

PyObject* count(PyObject* args) {
  const Request request(args);
  Team team(request.threads, request.limit, true);
  std::vector<std::int64_t> counts;
  supervise(team, request.keep_going, [&] {
    request.run(team);
    team.poll();
    counts = count_orbits(*request.handle->code, team);
  });
  raise_if_interrupted();
  return to_list(counts);
}

PyObject* guess(PyObject* args) {
  Handle* handle;
  int limit, threads;
  double seconds;
  unsigned long long seed;
  PyObject* keep_going;
  if (!PyArg_ParseTuple(args, "O&idKiO", to_handle, &handle, &limit, &seconds, &seed, &threads,
                        &keep_going))
    return nullptr;
  Team team(threads, limit);
  supervise(team, keep_going, [&] { guess_light_word(*handle->code, 1e9 * seconds, seed, team); });
  raise_if_interrupted();
  return to_list(team.word());
}

PyObject* symmetries(PyObject* args) {
  Handle* handle;
  double seconds;
  PyObject* keep_going;
  if (!PyArg_ParseTuple(args, "O&dO", to_handle, &handle, &seconds, &keep_going)) return nullptr;
  Team team(1, 0);
  Lists found;
  supervise(team, keep_going, [&] {
    for (const Indices& symmetry : find_symmetries(*handle->code, 1e9 * seconds, team))
      found.append(symmetry);
  });
  raise_if_interrupted();
  return to_list(found.items);
}

PyObject* shortest_cycle(PyObject* args) {
  Handle* handle;
  if (!PyArg_ParseTuple(args, "O&", to_handle, &handle)) return nullptr;
  Team team(1, 0);
  int length = 0;
  supervise(team, Py_None, [&] { length = girth(*handle->code, team); });
  raise_if_interrupted();
  return PyLong_FromLong(length);
}

PyObject* cycles(PyObject* args) {
  Handle* handle;
  int length, threads;
  if (!PyArg_ParseTuple(args, "O&ii", to_handle, &handle, &length, &threads)) return nullptr;
  Team team(threads, 0);
  std::vector<std::int64_t> numbers;
  supervise(team, Py_None, [&] {
    for (const auto& triple : count_cycles(*handle->code, length, team))
      numbers.insert(numbers.end(), triple.begin(), triple.end());
  });
  raise_if_interrupted();
  return to_list(numbers);
}

PyObject* list_instruction_sets(PyObject*) {
  const std::vector<std::string> names = instruction_sets();
  PyObject* list = PyList_New(names.size());
  for (std::size_t i = 0; list && i < names.size(); i++)
    PyList_SetItem(list, i, PyUnicode_FromString(names[i].c_str()));
  return list;
}

PyObject* use_instruction_set(PyObject* args) {
  const char* name;
  if (!PyArg_ParseTuple(args, "s", &name)) return nullptr;
  select_instruction_set(name);
  Py_RETURN_NONE;
}

template <PyObject* (*Function)(PyObject*)>
PyObject* translating_errors(PyObject*, PyObject* args) {
  try {
    return Function(args);
  } catch (const PythonError&) {
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::length_error& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

PyMethodDef methods[] = {
    {"make_code", translating_errors<make_code>, METH_VARARGS, nullptr},
    {"fits_densely", translating_errors<fits_densely>, METH_VARARGS, nullptr},
    {"estimate", translating_errors<estimate>, METH_VARARGS, nullptr},
    {"find", translating_errors<find>, METH_VARARGS, nullptr},
    {"count", translating_errors<count>, METH_VARARGS, nullptr},
    {"guess", translating_errors<guess>, METH_VARARGS, nullptr},
    {"symmetries", translating_errors<symmetries>, METH_VARARGS, nullptr},
    {"girth", translating_errors<shortest_cycle>, METH_VARARGS, nullptr},
    {"cycles", translating_errors<cycles>, METH_VARARGS, nullptr},
    {"instruction_sets", translating_errors<list_instruction_sets>, METH_VARARGS, nullptr},
    {"use_instruction_set", translating_errors<use_instruction_set>, METH_VARARGS, nullptr},
    {nullptr, nullptr, 0, nullptr}};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "_kernel", nullptr, 0, methods, nullptr, nullptr, nullptr, nullptr};

}  // namespace

PyMODINIT_FUNC PyInit__kernel() { return PyModule_Create(&definition); }
