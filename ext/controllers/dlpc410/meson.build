controller_sources += files(
  'coldstart.c',
  'common.c',
  'discovery.c',
  'firmware.c',
  'fpga.c',
  'records.c',
  'stream.c',
  'writer.c',
)
drivers += ['discovery4100', 'dlpc410_stream']
