// The Python module sage_hqc.kernel._kernel, with its codes and instruction sets.

#include "binding/python.hpp"

namespace hqc {
namespace {

std::vector<Indices> to_arrays(PyObject* list) {
  std::vector<Indices> arrays;
  for (Py_ssize_t i = 0; i < PyList_Size(list); i++)
    arrays.push_back(to_vector(PyList_GetItem(list, i)));
  return arrays;
}

PyObject* make_code(PyObject* args) {
  int length;
  PyObject *starts, *columns, *row_list, *symmetry_list, *ignored_list;
  parse(args, "iOOO!O!O!", &length, &starts, &columns, &PyList_Type, &row_list, &PyList_Type,
        &symmetry_list, &PyList_Type, &ignored_list);
  Lists checks{to_vector(starts), to_vector(columns)}, block_rows;
  for (const Indices& row : to_arrays(row_list)) block_rows.append(row);
  std::vector<Indices> symmetries = to_arrays(symmetry_list);
  std::unique_ptr<Code> code;
  Team team(1, 0);
  supervise(team, Py_None, [&] {
    code =
        std::make_unique<Code>(length, std::move(checks), block_rows, std::move(symmetries), team);
  });
  for (const Indices& word : to_arrays(ignored_list)) code->ignored.append(word);
  if (code->ignored.size()) code->ignored_at = code->ignored.transposed(length);
  return PyCapsule_New(code.release(), kCapsule, [](PyObject* capsule) {
    delete static_cast<Code*>(PyCapsule_GetPointer(capsule, kCapsule));
  });
}

PyObject* fits_densely(PyObject* args) {
  const Code* code;
  parse(args, "O&", to_code, &code);
  return PyBool_FromLong(code->fits_densely());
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
  parse(args, "s", &name);
  select_instruction_set(name);
  Py_RETURN_NONE;
}

PyMethodDef methods[] = {method<make_code>("make_code"),
                         method<fits_densely>("fits_densely"),
                         method<list_instruction_sets>("instruction_sets"),
                         method<use_instruction_set>("use_instruction_set"),
                         {}};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "_kernel", nullptr, 0, methods, nullptr, nullptr, nullptr, nullptr};

}  // namespace
}  // namespace hqc

PyMODINIT_FUNC PyInit__kernel() {
  PyObject* module = PyModule_Create(&hqc::definition);
  for (PyMethodDef* functions :
       {hqc::search_methods, hqc::graph_methods, hqc::design_methods, hqc::decoding_methods})
    if (module && PyModule_AddFunctions(module, functions) < 0) Py_CLEAR(module);
  return module;
}
