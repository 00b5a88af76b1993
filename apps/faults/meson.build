app_sources += files('corrupt.cpp', 'measure.cpp', 'strength.cpp')
