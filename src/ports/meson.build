dpdk_dep = dependency('libdpdk', version: '>=22.11', required: get_option('dpdk'), include_type: 'system')

dpdk_module_name = 'wiresum-dpdk-ports'
dpdk_module_dir = get_option('prefix') / get_option('libdir') / 'wiresum'
dpdk_module_flags = []
if dpdk_dep.found()
  dpdk_module_flags = [
    '-DWIRESUM_DPDK_MODULE="@0@.so"'.format(dpdk_module_name),
    '-DWIRESUM_MODULE_DIR="@0@"'.format(dpdk_module_dir),
    '-DWIRESUM_COMMAND_DIR="@0@"'.format(get_option('prefix') / get_option('bindir')),
  ]
endif

ports_needs = [capture_dep, dependency('dl')]
ports_dep = declare_dependency(
  link_with: static_library(
    'wiresum-ports',
    'dpdk_module.cpp',
    'kernel/abilities.cpp',
    'kernel/ethtool.cpp',
    'kernel/interface.cpp',
    'lane.cpp',
    'pcap/handle.cpp',
    'pcap/pcap_port.cpp',
    'pcap/pcap_queue.cpp',
    'pipeline.cpp',
    'playlist.cpp',
    'replayer.cpp',
    'ring_port.cpp',
    'sender.cpp',
    'throughput.cpp',
    'workload.cpp',
    cpp_args: dpdk_module_flags,
    dependencies: ports_needs,
    override_options: together,
  ),
  dependencies: ports_needs,
)

if dpdk_dep.found()
  subdir('dpdk')
endif
