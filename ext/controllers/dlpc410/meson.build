controller_sources += files(
  'coldstart.c',
  'common.c',
  'discovery.c',
  'firmware.c',
  'fpga.c',
)
drivers += ['discovery4100']
