capture_sources += files(
  'cell_parser.cpp',
  'decoding_parser.cpp',
  'hdlc_parser.cpp',
  'line_reading.cpp',
  'reading_probe.cpp',
  'scrambling.cpp',
  'stream_text.cpp',
  'streams.cpp',
)
