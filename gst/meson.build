subdir('lib')

# Each folder adds its elements' code here.
dlp_plugin_deps = []
dlp_plugin_args = []
foreach folder : ['pixel', 'format', 'format/pack', 'sim']
  if fs.exists(folder / 'meson.build')
    subdir(folder)
    dlp_plugin_args += '-DHAVE_' + folder.underscorify().to_upper()
  endif
endforeach

plugins += shared_module('gstdlp', 'plugin.c',
  c_args: dlp_plugin_args,
  dependencies: [dlp_dep] + dlp_plugin_deps,
  install: true,
  install_dir: plugins_dir)
