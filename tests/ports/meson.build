ports_test_needs = [wiresum, dpdk_module]
ports_test_flags = []

if dpdk_dep.found()
  dpdk_example = executable(
    'dpdk-callback-example',
    meson.project_source_root() / 'examples/dpdk_callback.c',
    include_directories: public_headers,
    link_with: [libwiresum_dpdk, libwiresum],
    dependencies: dpdk_dep,
    override_options: ['c_std=gnu11'],
  )
  ports_test_needs += dpdk_example
  ports_test_flags += '-DWIRESUM_DPDK_EXAMPLE="@0@"'.format(dpdk_example.full_path())

  # The EAL starts once in a process, so the tests that hold mbufs have one to themselves.
  test(
    'ring',
    executable(
      'ring-test',
      'dpdk_counts_test.cpp',
      'ring_test.cpp',
      cpp_args: dpdk_flags,
      link_with: [dpdk_ports, libwiresum_dpdk],
      dependencies: [test_dep, jobs_dep, dpdk_dep],
      override_options: test_options,
    ),
    env: test_env,
    suite: 'ports',
    timeout: 300,
  )
endif

ports_test = executable(
  'ports-test',
  'counting_test.cpp',
  'kernel_drivers_test.cpp',
  'veth_test.cpp',
  'virtual_port_test.cpp',
  cpp_args: ports_test_flags,
  dependencies: command_test_dep,
  override_options: test_options,
)
foreach name, filter : {'ports': '-Veth*', 'veth': 'Veth*'}
  test(
    name,
    ports_test,
    args: '--gtest_filter=' + filter,
    env: test_env,
    depends: ports_test_needs,
    suite: 'ports',
    timeout: 300,
  )
endforeach
