models_sources = files(
  'discovery4100-fpga.c',
  'discovery4100.c',
  'dlpc100.c',
  'dlpc2607-picture.c',
  'dlpc2607.c',
  'dlpc410-stream.c',
  'dlpc410.c',
  'dlpc44xx.c',
  'dlpc900-commands.c',
  'dlpc900-picture.c',
  'dlpc900-sequence.c',
  'dlpc900.c',
  'littime.c',
  'model.c',
  'modelports.c',
  'picobus.c',
  'picture.c',
)

models_dep = declare_dependency(
  link_with: static_library('dlpmodels', models_sources,
    dependencies: ports_dep),
  dependencies: ports_dep)
