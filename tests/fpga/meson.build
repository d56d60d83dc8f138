verilator = find_program('verilator', required: false)
if get_option('b_sanitize') != 'none' or not verilator.found()
  subdir_done()
endif

# With -Wall this is the bridge's lint too. Verilator runs make in --Mdir.
simulator = custom_target(output: 'libsimulator.so',
  command: [verilator, '--cc', '--exe', '--build', '-Wall',
    '--x-initial', 'unique', '-GSTART_DELAY=3000', '--Mdir', '@PRIVATE_DIR@',
    '-MAKEFLAGS', '-s OPT_FAST=-O1 OPT_GLOBAL=-O0', '-CFLAGS', '-fPIC',
    '-LDFLAGS', '-shared -Wl,-soname,libsimulator.so', '-o', '../libsimulator.so',
    meson.project_source_root() / 'examples/fpga/dlpc410_bridge.v',
    meson.current_source_dir() / 'simulator.cpp'],
  depend_files: ['../../examples/fpga/dlpc410_bridge.v', 'simulator.cpp', 'simulator.h'])

test('fpga/bridge',
  executable('bridge', 'bridge.c', simulator,
    build_rpath: meson.current_build_dir(),
    dependencies: [dlpc410_rig_dep, gst_check_dep, gst_app_dep]),
  suite: 'tools',
  env: test_env,
  depends: plugins,
  timeout: 600)
