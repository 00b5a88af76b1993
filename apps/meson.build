app_sources = files('main.cpp', 'progress_bar.cpp', 'stop_signals.cpp')
subdir('captures')
subdir('codes')
subdir('faults')
subdir('ports')

# Option parsing is never hot, and CLI11 takes three times as long to compile optimised.
command_line = static_library(
  'wiresum-command-line',
  'arguments.cpp',
  'command_line.cpp',
  'help.cpp',
  'manual.cpp',
  'quantity.cpp',
  cpp_args: version_flag,
  dependencies: [dependency('CLI11', include_type: 'system'), core_dep, fmt_dep],
  override_options: together + ['optimization=0'],
)

wiresum = executable(
  'wiresum',
  app_sources,
  link_with: command_line,
  dependencies: job_api_dep,
  override_options: together + ['optimization=1'],
  install: true,
)

if meson.can_run_host_binaries()
  # bash-completion finds NAME.bash as well as NAME.
  foreach page : [
    ['man', 'wiresum.1', get_option('mandir') / 'man1'],
    ['bash', 'wiresum.bash', get_option('datadir') / 'bash-completion/completions'],
  ]
    custom_target(
      output: page[1],
      command: [wiresum, '--manual', page[0]],
      capture: true,
      install: true,
      install_dir: page[2],
    )
  endforeach
endif

# All that it takes to run the command from the build folder.
alias_target('command', wiresum, dpdk_module)
