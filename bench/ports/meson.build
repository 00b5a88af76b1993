# DPDK 25.03 changed the interface of rte_net_crc.
if dpdk_dep.found() and dpdk_dep.version().version_compare('<25.03')
  # The peer is built for this processor, as an application would be.
  dpdk_loop = static_library(
    'dpdk-loop',
    'dpdk_loop.c',
    c_args: ['-march=native', '-falign-loops=64', '-DALLOW_EXPERIMENTAL_API'],
    dependencies: dpdk_dep,
    include_directories: include_directories('..'),
    override_options: ['optimization=3', 'c_std=gnu11'],
  )
  executable(
    'pipeline-ratios',
    'pipeline_ratios.cpp',
    cpp_args: dpdk_flags,
    link_with: [dpdk_ports, dpdk_loop, libwiresum_dpdk.get_static_lib()],
    dependencies: [bench_dep, jobs_dep, dpdk_dep],
  )
endif
