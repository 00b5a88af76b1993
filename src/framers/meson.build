core_folders += {'framers': files(
  'checks.cpp',
  'verdict.cpp',
  'link/ethernet.cpp',
  'network/ipv4.cpp',
  'network/ipv6.cpp',
  'serial/aal34.cpp',
  'serial/aal5.cpp',
  'serial/atm_cell.cpp',
  'serial/atm_delineator.cpp',
  'serial/hdlc_deframer.cpp',
  'serial/hdlc_fcs.cpp',
  'serial/hdlc_framer.cpp',
)}
