app_sources += files('audit.cpp', 'check.cpp', 'fix.cpp', 'merge.cpp')
