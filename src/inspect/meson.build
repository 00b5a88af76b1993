core_folders += {'inspect': files(
  'blame.cpp',
  'inspector.cpp',
  'lone_frame.cpp',
  'tally.cpp',
  'ending/judging.cpp',
  'ending/link_histories.cpp',
  'ending/mistakes.cpp',
  'ending/seeking.cpp',
  'ending/signs.cpp',
  'ending/sound_frames.cpp',
  'fastpath/crc_weights.cpp',
  'fastpath/failures.cpp',
  'fastpath/fast_path.cpp',
  'fastpath/invariant_crc.cpp',
  'fastpath/sound_runs.cpp',
  'fastpath/stateless_pass.cpp',
  'health/health.cpp',
  'health/health_counter.cpp',
  'health/line_errors.cpp',
  'health/sender_totals.cpp',
  'health/sound_counts.cpp',
  'health/timeline.cpp',
  'pasted/check.cpp',
  'pasted/links.cpp',
  'repair/mender.cpp',
  'repair/repair.cpp',
  'walk/atm_circuits.cpp',
  'walk/diagnosis.cpp',
  'walk/first_reading.cpp',
  'walk/fragments.cpp',
  'walk/host_headers.cpp',
  'walk/link.cpp',
  'walk/link_guess.cpp',
  'walk/merges.cpp',
  'walk/preemption.cpp',
  'walk/radio_headers.cpp',
  'walk/syndromes.cpp',
  'walk/tap_headers.cpp',
  'walk/walk.cpp',
  'walk/walk_atm.cpp',
  'walk/walk_frame.cpp',
  'walk/walk_ip.cpp',
  'walk/walk_lan.cpp',
  'walk/walk_media.cpp',
  'walk/walk_messages.cpp',
  'walk/walk_osi.cpp',
  'walk/walk_serial.cpp',
  'walk/walk_tunnels.cpp',
)}

# The fast path's vector routines have a file for each kernel of the same name, with its flags.
vector_fast_paths = []
# GCC 12 would otherwise build each vector constant anew inside the loops, in three instructions.
constants_from_memory = cpp.get_supported_arguments('-mtune-ctrl=^inter_unit_moves_to_vec')
foreach name, flags : kernel_flags
  if not name.contains('avx512')
    vector_fast_paths += static_library(
      'fastpath_' + name.underscorify(),
      'fastpath' / name + '.cpp',
      cpp_args: flags + ['-falign-functions=64'] + constants_from_memory + fuzz_flags,
      include_directories: all_headers,
      pic: true,
    )
  endif
endforeach

core_parts += vector_fast_paths
core_parts += static_library(
  'fastpath_dispatch',
  'fastpath/dispatch.cpp',
  'fastpath/portable.cpp',
  cpp_args: dispatch_flags,
  include_directories: all_headers,
  pic: true,
)
