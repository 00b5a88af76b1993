// Prints each failure in a capture, and last the number of frames that failed.
//
//   c++ -std=c++20 audit.cpp $(pkg-config --cflags --libs wiresum wiresum-capture) -o audit
#include <wiresum/capture.hpp>
#include <wiresum/inspector.hpp>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: audit FILE");
  wiresum::Capture capture(argv[1]);
  wiresum::Inspector inspector([](const wiresum::Inspection& seen) {
    for (const wiresum::Finding& finding : seen.findings()) {
      if (finding.failed())
        std::cout << "frame " << seen.frame().number << ": " << to_string(finding) << '\n';
    }
  });

  // The frames before a fault in the file still count.
  bool is_whole = true;
  try {
    for (const auto burst : capture.bursts()) inspector.inspect(burst);
  } catch (const std::runtime_error& error) {
    std::cerr << error.what() << '\n';
    is_whole = false;
  }
  const uint64_t failed = inspector.finish().bad_frames();
  std::cout << failed << '\n';
  return is_whole ? failed != 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
