inspect_test = executable(
  'inspect-test',
  'blame_test.cpp',
  'c_api_test.cpp',
  'endings_test.cpp',
  'fcs_test.cpp',
  'fragments_test.cpp',
  'framers_test.cpp',
  'layers_test.cpp',
  'mistakes_test.cpp',
  'offload_test.cpp',
    'outline_test.cpp',
  'repair_safety_test.cpp',
  'repair_test.cpp',
  dependencies: command_test_dep,
  override_options: test_options,
)
test('inspect', inspect_test, env: test_env, suite: 'inspect', timeout: 300)
