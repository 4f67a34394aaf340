// What the bindings share. They use the stable ABI and take plain buffers of 32-bit integers, so
// that one build serves every Python and every Sage. _kernel.pyi describes the functions.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <chrono>
#include <cstring>
#include <future>
#include <stdexcept>

#include "core/code.hpp"

namespace hqc {

// Python's error is set already.
struct PythonError {};

constexpr const char* kCapsule = "sage_hqc.kernel._kernel.Code";

template <class... Targets>
void parse(PyObject* args, const char* format, Targets... targets) {
  if (!PyArg_ParseTuple(args, format, targets...)) throw PythonError{};
}

// For the format "O&".
inline int to_code(PyObject* object, void* code) {
  return (*static_cast<void**>(code) = PyCapsule_GetPointer(object, kCapsule)) != nullptr;
}

template <class Number = int>
std::vector<Number> to_vector(PyObject* object) {
  char* bytes;
  Py_ssize_t size;
  if (PyBytes_AsStringAndSize(object, &bytes, &size) < 0) throw PythonError{};
  std::vector<Number> numbers(size / sizeof(Number));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes, numbers.size() * sizeof(Number));
  return numbers;
}

template <class Number>
PyObject* to_bytes(const std::vector<Number>& numbers) {
  return PyBytes_FromStringAndSize(
      numbers.empty() ? "" : reinterpret_cast<const char*>(numbers.data()),
      numbers.size() * sizeof(Number));
}

template <class Numbers>
PyObject* to_list(const Numbers& numbers) {
  PyObject* list = PyList_New(numbers.size());
  for (std::size_t i = 0; list && i < numbers.size(); i++)
    PyList_SetItem(list, i, PyLong_FromLongLong(numbers[i]));
  return list;
}

// Runs `job` on another thread. This one stays free to take Ctrl-C and to call `keep_going`, which
// stops the team by returning False, and pauses it by returning None. `last` runs before any error
// of Python's is thrown.
template <class Job>
void supervise(
    Team& team, PyObject* keep_going, Job job, const std::function<void()>& last = [] {}) {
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
      if (answer == Py_None)
        team.pause();
      else if (answer != Py_True)
        team.stop();
      Py_XDECREF(answer);
    }
  }
  try {
    result.get();
  } catch (const Cancelled&) {
  }
  last();
  if (PyErr_Occurred()) throw PythonError{};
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

template <PyObject* (*Function)(PyObject*)>
constexpr PyMethodDef method(const char* name) {
  return {name, translating_errors<Function>, METH_VARARGS, nullptr};
}

// Each subject's functions, ending in an empty one.
extern PyMethodDef search_methods[], graph_methods[], design_methods[], decoding_methods[];

}  // namespace hqc
