executable('bench-files', 'files.cpp', dependencies: bench_dep)
executable('false-causes', 'false_causes.cpp', dependencies: bench_dep)
executable('error-rates', 'error_rates.cpp', dependencies: bench_dep)
