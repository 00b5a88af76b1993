core_folders += {'kernels': files(
  'crc.cpp',
  'crc_constants.cpp',
  'crc_engine.cpp',
  'portable/crc_tables.cpp',
  'portable/sums.cpp',
  'standard_crcs.cpp',
  'sums.cpp',
)}

# Each vector kernel is one file with flags of its own. The directory's cpu.hpp tests for the same
# features.
kernel_flags = {}
dispatch_flags = []
if host_machine.cpu_family() == 'x86_64'
  sse = ['-msse4.2', '-mpclmul']
  avx2 = sse + ['-mavx2', '-mbmi', '-mbmi2']
  avx2_vpclmul = avx2 + ['-mvpclmulqdq']
  avx512 = avx2_vpclmul + ['-mavx512f', '-mavx512bw', '-mavx512vl', '-mavx512vnni']
  kernel_flags = {
    'x86/sse': sse,
    'x86/avx2': avx2,
    'x86/avx2_vpclmul': avx2_vpclmul,
    'x86/avx512': avx512,
    'x86/avx512_gfni': avx512 + ['-mgfni'],
  }
  dispatch_flags = ['-DWIRESUM_X86_KERNELS']
elif (host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
      and host_machine.system() == 'linux')
  kernel_flags = {
    'arm/neon': ['-march=armv8-a+crc'],
    'arm/neon_pmull': ['-march=armv8-a+crc+crypto'],
  }
  dispatch_flags = ['-DWIRESUM_ARM_KERNELS']
endif

vector_kernels = []
foreach name, flags : kernel_flags
  vector_kernels += static_library(
    name.underscorify(),
    name + '.cpp',
    # Otherwise the time of a short call depends on where the linker happens to put it.
    cpp_args: flags + ['-falign-functions=64'],
    include_directories: all_headers,
    pic: true,
  )
endforeach

core_parts += vector_kernels
core_parts += static_library(
  'dispatch',
  'dispatch.cpp',
  cpp_args: dispatch_flags,
  include_directories: all_headers,
  pic: true,
)
