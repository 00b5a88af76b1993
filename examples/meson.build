# A project of its own. It uses an installed wiresum, or else subprojects/wiresum.wrap.
project('wiresum-examples', ['c', 'cpp'], default_options: ['cpp_std=c++20'])

wiresum = dependency('wiresum')
executable('verify', 'verify.c', dependencies: wiresum)
executable('hdlc_line', 'hdlc_line.cpp', dependencies: wiresum)
executable('detection_rate', 'detection_rate.cpp', dependencies: wiresum)
