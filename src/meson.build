# Each layer adds its files to core_folders. Files that need compiler flags of their own go into
# a static library in core_parts.
core_folders = {}
core_parts = []
subdir('kernels')
subdir('codes')
subdir('framers')
subdir('inspect')
subdir('traffic')
subdir('faults')
subdir('api')

# The inspector builds small structs a member at a time and passes them on at once. GCC would copy
# those with vector loads, which must wait for all the stores, and clear them with `rep stos`.
small_struct_flags = cpp.get_id() != 'gcc' ? [] : cpp.get_supported_arguments(
  '-fno-tree-slp-vectorize',
  '--param=sra-max-scalarization-size-Ospeed=128',
  '-mmemset-strategy=vector_loop:512:noalign,libcall:-1:noalign',
)

foreach name, sources : core_folders
  core_parts += static_library(
    name,
    sources,
    cpp_args: [version_flag, fuzz_flags, name == 'inspect' ? small_struct_flags : []],
    dependencies: threads_dep,
    include_directories: all_headers,
    override_options: together,
    pic: true,
  )
endforeach

core = static_library(
  'wiresum',
  link_whole: core_parts,
  dependencies: threads_dep,
  pic: true,
  install: installs,
)
# For the command and the tests, which see past the public API.
core_dep = declare_dependency(link_with: core, include_directories: all_headers, dependencies: threads_dep)

# What is not reached from the public API is left out of a shared library.
shared_options = {
  'link_args': ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map', '-Wl,--gc-sections'],
  'link_depends': files('exports.map'),
  'version': meson.project_version(),
  'install': installs,
}
libwiresum = shared_library('wiresum', link_whole: core, dependencies: threads_dep, kwargs: shared_options)

meson.override_dependency('wiresum', declare_dependency(link_with: core, include_directories: public_headers))

if installs
  install_subdir('../include/wiresum', install_dir: get_option('includedir'))
  pkgconfig.generate(
    name: 'wiresum',
    description: 'Checksum kernels, protocol framers and packet inspection',
    libraries: ['-L${libdir}', '-lwiresum'],
    libraries_private: ['-lstdc++', '-lm', '-pthread'],
  )
endif
