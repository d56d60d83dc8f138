ports_sources = files('backends.c', 'ports.c', 'system.c')
ports_deps = [dlp_dep, gio_dep]
ports_dep = declare_dependency(
  link_with: static_library('dlpports', ports_sources, dependencies: ports_deps),
  dependencies: ports_deps)
