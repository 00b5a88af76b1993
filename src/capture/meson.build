capture_sources = files(
  'filter.cpp',
  'record_copiers.cpp',
  'relabel.cpp',
  'rewrite.cpp',
  'scan.cpp',
)
subdir('streams')

# Reading and writing are a library of their own, which needs neither libwiresum, libpcap nor {fmt}.
decompressors = [dependency('zlib'), dependency('libzstd'), dependency('liblz4'), dependency('liblzma')]
decompressors += meson.get_compiler('cpp').find_library('bz2', has_headers: 'bzlib.h')
capture_reader = static_library(
  'wiresum-capture',
  'c_api.cpp',
  'capture.cpp',
  'capture_writer.cpp',
  'compressors.cpp',
  'converter.cpp',
  'decompressors.cpp',
  'erf_parser.cpp',
  'file_kind.cpp',
  'file_name.cpp',
  'input.cpp',
  'output_file.cpp',
  'pcap_parser.cpp',
  'pcapng_parser.cpp',
  'reader.cpp',
  'writer.cpp',
  cpp_args: fuzz_flags,
  dependencies: decompressors,
  include_directories: all_headers,
  override_options: together,
  pic: true,
  install: true,
)
libwiresum_capture = shared_library(
  'wiresum-capture',
  link_whole: capture_reader,
  dependencies: decompressors,
  kwargs: shared_options,
)
pkgconfig.generate(
  name: 'wiresum-capture',
  description: 'Reads and writes pcap, pcapng and ERF files',
  libraries: ['-L${libdir}', '-lwiresum-capture'],
  libraries_private: ['-lbz2', '-lstdc++', '-lm'],
  requires_private: ['zlib', 'libzstd', 'liblz4', 'liblzma'],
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
