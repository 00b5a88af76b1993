// What a program would write for `wiresum audit FILE --threads 1`, on the shared libraries.
//   api-client job|bursts|frames FILE
#include <wiresum/audit.hpp>
#include <wiresum/capture.hpp>

#include <cstdio>

namespace {

wiresum::Totals check(std::string_view way, const char* path) {
  if (way == "job") return wiresum::audit({path}, {.threads = 1});
  wiresum::Capture capture(path);
  wiresum::Inspector inspector([](const wiresum::Inspection&) {});
  if (way == "bursts") {
    for (const auto burst : capture.bursts()) inspector.inspect(burst);
  } else {
    for (const wiresum::Frame& frame : capture) inspector.inspect(frame);
  }
  return inspector.finish();
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const wiresum::Totals totals = check(argv[1], argv[2]);
  return totals.frames() == 1'000'000 ? totals.bad_frames() != 0 : 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
