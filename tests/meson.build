# Test code is not worth optimising: it compiles in half the time without. Each file has a namespace
# of its own name, so that its helpers stay apart when a folder is compiled together.
test_options = ['optimization=0'] + together

# A cross file can name GoogleTest's source, which saves installing a build for the other machine.
gtest_source = meson.get_external_property('gtest_source', '')
if gtest_source == ''
  gtest_dep = dependency('gtest', main: true, include_type: 'system')
else
  gtest_headers = include_directories(gtest_source, gtest_source / 'include', is_system: true)
  gtest_dep = declare_dependency(
    include_directories: gtest_headers,
    dependencies: dependency('threads'),
    link_with: static_library(
      'gtest',
      gtest_source / 'src/gtest-all.cc',
      gtest_source / 'src/gtest_main.cc',
      include_directories: gtest_headers,
      cpp_args: '-w',
      override_options: test_options,
    ),
  )
endif

test_dep = declare_dependency(
  dependencies: [core_dep, gtest_dep],
  include_directories: include_directories('.'),
)
test_env = environment({'WIRESUM_SOURCE': meson.project_source_root()})

test('layers', find_program('layers.sh'), workdir: meson.project_source_root(), suite: 'tree')
test('fmt-includes', find_program('fmt_includes.sh'), workdir: meson.project_source_root(), suite: 'tree')
test('missing-tool', find_program('missing_tool.sh'), workdir: meson.project_source_root(), suite: 'tree')

test_packets = static_library(
  'test-packets',
  'support/packets.cpp',
  'support/specimens.cpp',
  dependencies: test_dep,
  override_options: test_options,
)

subdir('kernels')
subdir('fastpath')
if with_command
  test_env.set('WIRESUM', wiresum.full_path())
  command_test_dep = declare_dependency(
    dependencies: [test_dep, job_api_dep],
    link_with: [
      test_packets,
      static_library('test-shell', 'support/shell.cpp', dependencies: test_dep, override_options: test_options),
    ],
  )
  subdir('codes')
  subdir('serial')
  subdir('inspect')
  subdir('faults')
  subdir('capture')
  subdir('ports')
  subdir('api')
  subdir('nics')
  subdir('fuzz')
endif
