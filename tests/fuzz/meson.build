fuzz_targets = {
  'capture': ['capture.cpp', []],
  'inspector': ['inspector.cpp', []],
  'fix': ['fix.cpp', []],
  'strings': ['strings.cpp', []],
  'typed': ['typed.cpp', []],
  'identify': ['identify.cpp', []],
  'atm-cells': ['streams.cpp', ['-DLINE_CODE=atm_cells']],
  'hdlc-bits': ['streams.cpp', ['-DLINE_CODE=hdlc_bits']],
  'hdlc-octets': ['streams.cpp', ['-DLINE_CODE=hdlc_octets']],
}

replay = []
if not get_option('fuzzers')
  replay = static_library('fuzz-replay', 'replay.cpp', dependencies: command_test_dep, override_options: test_options)
endif

foreach name, parts : fuzz_targets
  # Each input that once broke a target stays as a test.
  finds = meson.current_source_dir() / 'finds' / name
  has_finds = import('fs').is_dir(finds)
  target = executable(
    'fuzz-' + name,
    parts[0],
    cpp_args: parts[1],
    link_args: get_option('fuzzers') ? ['-fsanitize=fuzzer'] : [],
    link_whole: replay,
    dependencies: capture_dep,
    include_directories: include_directories('..'),
    override_options: test_options,
    build_by_default: has_finds or get_option('fuzzers'),
  )
  if has_finds
    # -runs=0 is for libFuzzer.
    test('finds of fuzz-' + name, target, args: ['-runs=0', finds], suite: 'fuzz')
  endif
endforeach

executable('fuzz-seeds', 'seeds.cpp', dependencies: command_test_dep, override_options: test_options)
