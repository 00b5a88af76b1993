job_api = static_library(
  'wiresum-job-api',
  'audit.cpp',
  'files.cpp',
  'generate.cpp',
  'live.cpp',
  'measure.cpp',
  'ports.cpp',
  'recorder.cpp',
  'replay.cpp',
  'report.cpp',
  dependencies: report_dep,
  override_options: together + ['optimization=1'],
)
job_api_dep = declare_dependency(link_with: job_api, dependencies: report_dep)

# It has a hidden copy of the other two libraries' internals. There is no static one, since
# distributions do not ship all that it needs in that form.
libwiresum_jobs = shared_library(
  'wiresum-jobs',
  link_whole: job_api,
  dependencies: report_dep,
  kwargs: shared_options + {
    'link_args': shared_options['link_args'] + ['-Wl,--exclude-libs,libwiresum.a:libwiresum-capture.a'],
  },
)
pkgconfig.generate(
  name: 'wiresum-jobs',
  description: 'Audits, repairs, measures and replays, as the wiresum command does',
  libraries: ['-L${libdir}', '-lwiresum-jobs'],
  requires: ['wiresum', 'wiresum-capture'],
)

# The shared libraries, as a program would use them.
client_dep = declare_dependency(
  include_directories: public_headers,
  link_with: [libwiresum_jobs, libwiresum_capture, libwiresum],
)
