app_sources += files(
  '../../src/report/codes/explanation.cpp',
  '../../src/report/codes/identify_report.cpp',
  '../../src/report/codes/sum_text.cpp',
  '../../src/report/codes/word_text.cpp',
  'capture_samples.cpp',
  'encode.cpp',
  'identify.cpp',
  'input.cpp',
  'sum.cpp',
)
