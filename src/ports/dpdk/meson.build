# DPDK's flags raise -march, so they are for this folder alone.
dpdk_flags = [
  '-DALLOW_EXPERIMENTAL_API',
  '-DWIRESUM_DPDK_ABI="@0@"'.format(
    dpdk_dep.version().split('.')[0].to_int() + (dpdk_dep.version().split('.')[1] == '11' ? 1 : 0),
  ),
]

mbuf_reader = static_library(
  'wiresum-mbuf-reader',
  'mbuf_reader.cpp',
  include_directories: all_headers,
  dependencies: dpdk_dep,
)

dpdk_ports = static_library(
  'wiresum-dpdk-backend',
  'af_packet.cpp',
  'backend.cpp',
  'borrowed_port.cpp',
  'counts.cpp',
  'device.cpp',
  'dpdk_port.cpp',
  'dpdk_queue.cpp',
  'eal.cpp',
  'port_setup.cpp',
  'ring_feeder.cpp',
  cpp_args: dpdk_flags,
  link_with: mbuf_reader,
  dependencies: [ports_dep, dpdk_dep],
  override_options: together,
)

dpdk_exports = {
  'link_args': ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map', '-Wl,--gc-sections'],
  'link_depends': files('exports.map'),
}

libwiresum_dpdk = both_libraries(
  'wiresum-dpdk',
  'callback.cpp',
  cpp_args: dpdk_flags,
  link_with: mbuf_reader,
  dependencies: [core_dep, dpdk_dep],
  kwargs: shared_options + dpdk_exports,
)
pkgconfig.generate(
  name: 'wiresum-dpdk',
  description: 'Checks the frames of a DPDK receive queue',
  libraries: ['-L${libdir}', '-lwiresum-dpdk'],
  requires: ['wiresum', 'libdpdk'],
)
