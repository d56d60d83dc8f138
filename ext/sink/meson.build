boards = [
  'discovery4100',
  'dlp650ne-video',
  'dlp670re-video',
  'dlpc410-stream',
  'dlpdlcr2000evm',
  'dlpdlcr2000evm-rpi',
  'lightcrafter6500',
  'pico-kit',
]
board_entries = ''
foreach board : boards
  board_entries += '<file alias="@0@">@0@.ini</file>'.format(board)
endforeach
board_resources = gnome.compile_resources('boards',
  configure_file(input: 'boards/boards.gresource.xml.in', output: '@BASENAME@',
    configuration: {'FILES': board_entries}),
  source_dir: 'boards',
  c_name: 'dlp_boards',
  extra_args: '--manual-register')

# Boards and devices, without the element: the tool uses them too.
device_dep = declare_dependency(
  link_with: static_library('dlpdevice',
    'board.c',
    'device.c',
    'emulation.c',
    'finder.c',
    'profile.c',
    'stillness.c',
    board_resources,
    dependencies: [controllers_dep, models_dep]),
  dependencies: [controllers_dep, models_dep])

sink_sources = files('gstdlpdeviceprovider.c', 'gstdlpsink.c', 'overrides.c', 'plugin.c', 'preview.c', 'sinkcontrols.c', 'sinkstream.c')

plugins += shared_module('gstdlpsink', sink_sources,
  dependencies: [device_dep, gst_base_dep],
  install: true,
  install_dir: plugins_dir)
