app_sources += files('bench.cpp', 'live.cpp', 'ports.cpp', 'replay.cpp')

# In a build folder, the command looks for the module here.
dpdk_module = []
if dpdk_dep.found()
  dpdk_module = shared_module(
    dpdk_module_name,
    name_prefix: '',
    link_whole: dpdk_ports,
    dependencies: [ports_dep, dpdk_dep],
    kwargs: dpdk_exports,
    install: true,
    install_dir: dpdk_module_dir,
  )
endif
