# The guest runs this build's programs, which the sanitizers make too slow.
if get_option('b_sanitize') != 'none' or meson.is_cross_build()
  subdir_done()
endif

foreach needed : [drm_dep, gpiod_dep, usb_dep, hid_dep]
  if not needed.found()
    subdir_done()
  endif
endforeach

rig_board = executable('rig-board',
  'boards/cp2112.c',
  'boards/discovery4100.c',
  'boards/dlpc900.c',
  'boards/main.c',
  'boards/uhid.c',
  dependencies: [models_dep, dependency('threads')])
rig_ports = executable('rig-ports', 'ports.c', dependencies: ports_dep)
rig_pitch = shared_module('pitch', 'pitch.c', dependencies: drm_dep.partial_dependency(compile_args: true))

test('rig', find_program('run.py'),
  args: ['--build', meson.project_build_root()],
  suite: 'rig',
  protocol: 'tap',
  depends: [plugins, dlp_ctl, rig_board, rig_pitch, rig_ports],
  priority: 100,
  timeout: 1800)
