api_test = executable(
  'api-test',
  'allocation_test.cpp',
  'capture_test.cpp',
  'frame_test.cpp',
  'inspector_test.cpp',
  'jobs_test.cpp',
  dependencies: command_test_dep,
  override_options: test_options,
)
test('api', api_test, env: test_env, suite: 'api', depends: wiresum, timeout: 300)

examples = meson.project_source_root() / 'examples'
test(
  'the examples on the reference captures',
  find_program('../capture/reference_captures.py'),
  args: [
    'examples',
    executable('audit-example', examples / 'audit.cpp', dependencies: client_dep, override_options: test_options),
    executable('inspect-file-example', examples / 'inspect_file.c', dependencies: client_dep, link_language: 'cpp'),
  ],
  env: test_env,
  suite: 'reference',
  depends: wiresum,
  timeout: 300,
)

if dpdk_dep.found()
  dpdk_api_test = executable(
    'dpdk-api-test',
    'dpdk_test.cpp',
    dependencies: [client_dep, gtest_dep, dpdk_dep],
    override_options: test_options,
  )
  # The EAL starts once in a process.
  foreach owner : ['OwnEal', 'BorrowedEal']
    test(
      owner,
      dpdk_api_test,
      args: '--gtest_filter=@0@.*'.format(owner),
      env: {'LD_LIBRARY_PATH': meson.project_build_root() / 'apps/ports'},
      depends: dpdk_module,
      suite: 'api',
      timeout: 300,
    )
  endforeach
endif
