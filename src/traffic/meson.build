core_folders += {'traffic': files(
  'generator.cpp',
  'ip_payloads.cpp',
  'links.cpp',
  'osi_payloads.cpp',
  'packet.cpp',
  'stack.cpp',
  'wrapping.cpp',
)}
