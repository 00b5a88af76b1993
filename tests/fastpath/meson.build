# An emulator or a sanitizer makes each round ten times as slow.
is_slowed = meson.is_cross_build() or get_option('b_sanitize') != 'none'
fast_path_tests = executable(
  'fastpath-tests',
  'differential_test.cpp',
  'reach_test.cpp',
  cpp_args: '-DWIRESUM_MIXTURE_ROUNDS=@0@'.format(is_slowed ? 50 : 300),
  link_with: test_packets,
  dependencies: test_dep,
  override_options: test_options,
)

# A process chooses its kernel once.
foreach name : ['portable'] + kernel_flags.keys()
  kernel = name.split('/')[-1].replace('_', '-')
  test(
    'fastpath on ' + kernel,
    fast_path_tests,
    env: {'WIRESUM_KERNEL': kernel},
    suite: 'fastpath',
    timeout: 600,
  )
endforeach

if vector_fast_paths.length() > 0
  test(
    'vector fast paths are private',
    find_program('../kernels/no_shared_code.sh'),
    args: [find_program('nm').full_path(), vector_fast_paths],
    suite: 'fastpath',
  )
endif
