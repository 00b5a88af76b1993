core_folders += {'identify': files(
  'evidence.cpp',
  'generators.cpp',
  'identify.cpp',
  'known_codes.cpp',
  'long_polynomial.cpp',
  'open_questions.cpp',
  'register_values.cpp',
  'unknown_crcs.cpp',
)}
