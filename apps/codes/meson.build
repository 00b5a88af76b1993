app_sources += files(
  'capture_samples.cpp',
  'encode.cpp',
  'identify.cpp',
  'input.cpp',
  'sum.cpp',
)
