core_folders += {'api': files(
  'c_audit.cpp',
  'c_framers.cpp',
  'c_inspector.cpp',
  'c_kernels.cpp',
  'check.cpp',
  'finding.cpp',
  'inspector.cpp',
  'options.cpp',
  'traffic.cpp',
  'verify.cpp',
)}
