app_sources += files('audit.cpp', 'check.cpp', 'fix.cpp', 'generate.cpp', 'merge.cpp')
