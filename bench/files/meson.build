api_client = executable('api-client', 'api_client.cpp', dependencies: client_dep)
executable(
  'bench-files',
  'files.cpp',
  cpp_args: '-DWIRESUM_API_CLIENT="@0@"'.format(api_client.full_path()),
  dependencies: bench_dep,
  link_depends: api_client,
)
executable('false-causes', 'false_causes.cpp', dependencies: bench_dep)
executable('error-rates', 'error_rates.cpp', dependencies: bench_dep)
