report_needs = [capture_dep, json_dep]
report_dep = declare_dependency(
  link_with: static_library(
    'wiresum-report',
    'advice.cpp',
    'audit.cpp',
    'bad_frames.cpp',
    'check_text.cpp',
    'failure_log.cpp',
    'finding_text.cpp',
    'progress.cpp',
    'recorder.cpp',
    'repair_report.cpp',
    'summary.cpp',
    'summary_json.cpp',
    'summary_text.cpp',
    'text.cpp',
    dependencies: report_needs,
  ),
  dependencies: report_needs,
)
