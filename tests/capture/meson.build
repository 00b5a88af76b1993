capture_test = executable(
  'capture-test',
  'audit_test.cpp',
  'check_test.cpp',
  'conclusions_test.cpp',
  'fix_test.cpp',
  'foreign_test.cpp',
  'health_test.cpp',
  'limits_test.cpp',
  'outputs_test.cpp',
  'page_test.cpp',
  'reader_test.cpp',
  dependencies: command_test_dep,
  override_options: test_options,
)
test('capture', capture_test, env: test_env, suite: 'capture', depends: wiresum, timeout: 300)

foreach job : ['audit', 'fix', 'conclusions']
  test(
    job + ' on the reference captures',
    find_program('reference_captures.py'),
    args: job,
    env: test_env,
    suite: 'reference',
    depends: wiresum,
    timeout: 300,
  )
endforeach
