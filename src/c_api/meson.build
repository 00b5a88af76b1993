core_folders += {'c-api': files('check.cpp', 'framers.cpp', 'inspector.cpp', 'kernels.cpp')}
