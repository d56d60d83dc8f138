ports_deps = [dlp_dep, gio_dep]
ports_dep = declare_dependency(
  link_with: static_library('dlpports', 'ports.c', dependencies: ports_deps),
  dependencies: ports_deps)
