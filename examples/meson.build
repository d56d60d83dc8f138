controller_dep = dependency('gstreamer-controller-1.0', version: gst_required,
  required: get_option('examples'))
if not controller_dep.found()
  subdir_done()
endif

executable('led-fade', 'led-fade.c', dependencies: controller_dep)
executable('player', 'player.c', dependencies: public_dep)
executable('two-projectors', 'two-projectors.c', dependencies: gst_dep)
