controller_sources = files(
  'controller.c',
  'display.c',
  'dlpc100.c',
  'dlpc2607/controls.c',
  'dlpc2607/input.c',
  'dlpc2607/modes.c',
  'dlpc2607/power.c',
  'dlpc2607/driver.c',
  'dlpc44xx.c',
  'lines.c',
  'registers.c',
  'retouch.c',
  'settings.c',
)
# Each NAME is defined as dlp_NAME_controller.
drivers = ['dlpc2607', 'dlpc100', 'dlpc4422', 'dlpc4430']

subdir('dlpc410')
subdir('dlpc900')

configure_file(output: 'drivers.h',
  configuration: {'DLP_DRIVERS(X)': 'X(' + ') X('.join(drivers) + ')'})

controllers_dep = declare_dependency(
  link_with: static_library('dlpcontrollers', controller_sources,
    dependencies: ports_dep),
  dependencies: ports_dep)
