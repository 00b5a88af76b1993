# These can run for every frame.
listing_sources = files('bad_frames.cpp', 'finding_lines.cpp', 'finding_text.cpp', 'text.cpp')
# These run once, and nlohmann-json takes twice as long to compile optimised.
report_sources = files(
  'advice.cpp',
  'check_text.cpp',
  'health_json.cpp',
  'health_words.cpp',
  'repair_report.cpp',
  'summary_json.cpp',
  'summary_merge.cpp',
  'summary_text.cpp',
  'summary_words.cpp',
  'unread.cpp',
  'codes/damage_log.cpp',
  'codes/explanation.cpp',
  'codes/identify_report.cpp',
  'codes/measure_plot.cpp',
  'codes/measure_report.cpp',
  'codes/strength_report.cpp',
  'codes/sum_text.cpp',
  'codes/word_text.cpp',
  'html/charts.cpp',
  'html/hex_dump.cpp',
  'html/markup.cpp',
  'html/page.cpp',
  'live/bench_table.cpp',
  'live/counters.cpp',
  'live/live_report.cpp',
  'live/replay_report.cpp',
  'live/survey_report.cpp',
)

report_needs = [jobs_dep, json_dep]
report_dep = declare_dependency(
  link_with: [
    static_library('wiresum-listing', listing_sources, dependencies: report_needs, override_options: together),
    static_library(
      'wiresum-report',
      report_sources,
      dependencies: report_needs,
      override_options: together + ['optimization=0'],
    ),
  ],
  dependencies: report_needs,
)
