subdir('lib')

# Each folder adds its elements' code here.
dlp_plugin_deps = []
subdir('pixel')
subdir('format')
subdir('format/pack')
subdir('sim')

plugins += shared_module('gstdlp', 'plugin.c',
  dependencies: [dlp_dep] + dlp_plugin_deps,
  install: true,
  install_dir: plugins_dir)
