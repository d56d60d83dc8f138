controller_sources += files(
  'controls.c',
  'driver.c',
  'messages.c',
  'modes.c',
  'plan.c',
  'stream.c',
)
drivers += 'dlpc900'
