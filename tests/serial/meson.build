serial_test = executable(
  'serial-test',
  'aal5_test.cpp',
  'atm_test.cpp',
  'generate_test.cpp',
  'hdlc_test.cpp',
  'stream_forms_test.cpp',
  'streams_test.cpp',
  dependencies: [command_test_dep, capture_dep],
  override_options: test_options,
)
test('serial', serial_test, env: test_env, suite: 'serial', timeout: 300, depends: wiresum)
