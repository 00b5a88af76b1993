# These tests need a guest, so `run` starts them, and not `meson test`.
if dpdk_dep.found()
  executable(
    'callback-host',
    'callback_host.cpp',
    include_directories: public_headers,
    link_with: [libwiresum_dpdk, libwiresum],
    dependencies: dpdk_dep,
    override_options: test_options,
    build_by_default: false,
  )
endif
