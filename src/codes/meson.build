core_folders += {'codes': files(
  'bit_crc.cpp',
  'check_digits.cpp',
  'crc_catalogue.cpp',
  'crc_generator.cpp',
  'crc_names.cpp',
  'crc_parameters.cpp',
  'hamming.cpp',
  'parity.cpp',
  'payload_check.cpp',
  'polynomial.cpp',
  'spelling.cpp',
  'sum_code.cpp',
  'word_code.cpp',
)}
subdir('identify')
subdir('typed')
