app_sources += files(
  'corrupt.cpp',
  'measure.cpp',
  'sample.cpp',
  'strength.cpp',
)
