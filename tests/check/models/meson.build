model_board_dep = declare_dependency(
  link_with: static_library('modelboard', 'board.c',
    dependencies: [models_dep, gst_check_dep]),
  dependencies: models_dep)

foreach name : [
  'discovery4100',
  'displays',
  'dlpc2607',
  'dlpc2607-picture',
  'dlpc410',
  'dlpc900',
  'ports',
  'random',
]
  checks += {'models' / name: [model_board_dep]}
endforeach
