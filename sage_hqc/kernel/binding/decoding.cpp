// Decoding and simulation, as Python functions.

#include "decoding/decoding.hpp"

#include "binding/python.hpp"

namespace hqc {
namespace {

Settings to_settings(PyObject* tuple) {
  Settings settings;
  int min_sum, layered;
  parse(tuple, "ppdii", &min_sum, &layered, &settings.scale, &settings.iterations,
        &settings.osd_order);
  settings.min_sum = min_sum, settings.layered = layered;
  return settings;
}

Noise to_noise(const Code& code, PyObject* tuple) {
  int kind;
  double parameter, ratio;
  PyObject* punctured;
  unsigned long long seed;
  parse(tuple, "iddOK", &kind, &parameter, &ratio, &punctured, &seed);
  return Noise(code.length, {static_cast<Channel::Kind>(kind), parameter, ratio},
               to_vector(punctured), seed);
}

PyObject* decode(PyObject* args) {
  const Code* code;
  PyObject *tuple, *buffer;
  parse(args, "O&O!O", to_code, &code, &PyTuple_Type, &tuple, &buffer);
  const Settings settings = to_settings(tuple);
  const std::vector<double> ratios = to_vector<double>(buffer);
  if (static_cast<int>(ratios.size()) != code->length)
    throw std::invalid_argument("the word has the wrong length");
  Team team(1, 0);
  Indices ones;
  supervise(team, Py_None, [&] { ones = decode_word(*code, settings, ratios, team); });
  return to_list(ones);
}

PyObject* simulate(PyObject* args) {
  const Code* code;
  PyObject *decoder, *channel, *keep_going;
  long long first, count, needed;
  int threads;
  parse(args, "O&OO!LLLiO", to_code, &code, &decoder, &PyTuple_Type, &channel, &first, &count,
        &needed, &threads, &keep_going);
  const bool peels = decoder == Py_None;
  const Settings settings = peels ? Settings{} : to_settings(decoder);
  const Noise noise = to_noise(*code, channel);
  Tally tally(first, count, needed);
  Team team(threads, 0);
  supervise(team, keep_going, [&] {
    (peels ? simulate_peeling : simulate_beliefs)({*code, settings, noise, tally}, team);
  });
  std::vector<std::int64_t> frames, wrong_bits;
  for (auto [frame, wrong] : tally.failures()) frames.push_back(frame), wrong_bits.push_back(wrong);
  return Py_BuildValue("NN", to_bytes(frames), to_bytes(wrong_bits));
}

PyObject* received(PyObject* args) {
  const Code* code;
  PyObject* channel;
  long long first, count;
  parse(args, "O&O!LL", to_code, &code, &PyTuple_Type, &channel, &first, &count);
  const Noise noise = to_noise(*code, channel);
  std::vector<double> all;
  for (long long frame = first; frame < first + count; frame++)
    for (double ratio : ratios_of_frame(noise, frame)) all.push_back(ratio);
  return to_bytes(all);
}

}  // namespace

PyMethodDef decoding_methods[] = {
    method<decode>("decode"), method<simulate>("simulate"), method<received>("received"), {}};

}  // namespace hqc
