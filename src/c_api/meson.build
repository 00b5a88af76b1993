core_sources += files('check.cpp', 'framers.cpp', 'inspector.cpp', 'kernels.cpp')
