jobs_sources = files(
  'assessment.cpp',
  'audit.cpp',
  'bench.cpp',
  'corrupt.cpp',
  'failure_log.cpp',
  'frame_reporter.cpp',
  'inputs.cpp',
  'lane_log.cpp',
  'live.cpp',
  'replay.cpp',
  'ring_bench.cpp',
  'sample.cpp',
  'summary.cpp',
)
jobs_dep = declare_dependency(
  link_with: static_library('wiresum-job-loops', jobs_sources, dependencies: ports_dep, override_options: together),
  dependencies: ports_dep,
)
