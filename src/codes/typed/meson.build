core_folders += {'typed': files(
  'ascii.cpp',
  'column.cpp',
  'dump.cpp',
  'dump_row.cpp',
  'list.cpp',
  'literals.cpp',
  'reader.cpp',
  'remarks.cpp',
  'table.cpp',
  'typed_bits.cpp',
  'typed_bytes.cpp',
  'values.cpp',
)}
