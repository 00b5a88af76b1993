test(
  'codes',
  executable(
    'codes-test',
    'command_test.cpp',
    'crc_model_test.cpp',
    'identify_command_test.cpp',
    'identify_test.cpp',
    'options_test.cpp',
    'typed_test.cpp',
    'word_code_test.cpp',
    dependencies: command_test_dep,
    override_options: test_options,
  ),
  depends: wiresum,
  env: test_env,
  suite: 'codes',
  timeout: 300,
)
