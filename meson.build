project(
  'wiresum',
  ['c', 'cpp'],
  version: '1.0.0',
  meson_version: '>=1.0.0',
  default_options: [
    'cpp_std=c++20',
    'c_std=c11',
    'buildtype=release',
    'warning_level=2',
    'pkgconfig.relocatable=true',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  cpp.get_supported_arguments(
    '-Wshadow',
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wno-missing-field-initializers',
    '-Wno-subobject-linkage',  # takes a file that is compiled with others for a header
    '-ffunction-sections',
    '-fvisibility=hidden',
    '-fvisibility-inlines-hidden',
  ),
  language: 'cpp',
)

# GCC 12 imagines overflows inside std::string and {fmt} at -O3.
if cpp.get_id() == 'gcc' and cpp.version().version_compare('<13')
  add_project_arguments('-Wno-restrict', '-Wno-stringop-overflow', language: 'cpp')
endif

public_headers = include_directories('include')
all_headers = include_directories('include', 'src')

version_flag = '-DWIRESUM_VERSION="@0@"'.format(meson.project_version())
threads_dep = dependency('threads')
fuzz_flags = get_option('fuzzers') ? ['-fsanitize=fuzzer-no-link'] : []
pkgconfig = import('pkgconfig')
# A subproject is linked into its parent, and leaves nothing of its own on the machine.
installs = not meson.is_subproject()

# Most of a file's compile time goes to the templates that it shares with its neighbours, so each
# folder is compiled as one unit. Its files therefore cannot reuse each other's private names.
together = get_option('together') ? ['unity=on', 'unity_size=1000'] : []

subdir('src')

# Everything from here on needs more than the C++ standard library.
with_command = installs and not get_option('library_only')
if with_command
  fmt_dep = dependency('fmt', include_type: 'system')
  json_dep = dependency('nlohmann_json', include_type: 'system')
  pcap_dep = dependency('libpcap', include_type: 'system')
  subdir('src/capture')
  subdir('src/ports')
  subdir('src/jobs')
  subdir('src/report')
  subdir('src/job_api')
  subdir('apps')
endif

if get_option('tests')
  subdir('tests')
endif
if get_option('benchmarks')
  subdir('bench')
endif
