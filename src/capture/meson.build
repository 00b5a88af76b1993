capture_sources = files(
  'filter.cpp',
  'output_file.cpp',
  'record_copiers.cpp',
  'relabel.cpp',
  'rewrite.cpp',
  'scan.cpp',
  'writer.cpp',
)
subdir('streams')

# Reading alone is public, and needs neither libwiresum nor libpcap.
decompressors = [dependency('zlib'), dependency('libzstd'), dependency('liblz4'), dependency('liblzma')]
decompressors += meson.get_compiler('cpp').find_library('bz2', has_headers: 'bzlib.h')
capture_reader = static_library(
  'wiresum-capture',
  'c_api.cpp',
  'compressors.cpp',
  'converter.cpp',
  'decompressors.cpp',
  'erf_parser.cpp',
  'file_kind.cpp',
  'file_name.cpp',
  'input.cpp',
  'pcap_parser.cpp',
  'pcapng_parser.cpp',
  'reader.cpp',
  cpp_args: fuzz_flags,
  dependencies: [fmt_dep, decompressors],
  include_directories: all_headers,
  override_options: together,
  pic: true,
  install: true,
)
shared_library(
  'wiresum-capture',
  link_whole: capture_reader,
  dependencies: [fmt_dep, decompressors],
  kwargs: shared_options,
)
pkgconfig.generate(
  name: 'wiresum-capture',
  description: 'Reads pcap, pcapng and ERF files',
  libraries: ['-L${libdir}', '-lwiresum-capture'],
  libraries_private: ['-lbz2', '-lstdc++', '-lm'],
  requires_private: ['fmt', 'zlib', 'libzstd', 'liblz4', 'liblzma'],
)

capture_needs = [core_dep, fmt_dep, pcap_dep, decompressors]
capture_dep = declare_dependency(
  link_with: [
    static_library(
      'wiresum-files',
      capture_sources,
      cpp_args: fuzz_flags,
      dependencies: capture_needs,
      override_options: together,
    ),
    capture_reader,
  ],
  dependencies: capture_needs,
)
