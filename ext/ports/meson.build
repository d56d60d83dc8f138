drm_dep = dependency('libdrm', version: '>= 2.4.112', required: get_option('kms'))
gpiod_dep = dependency('libgpiod', version: '>= 1.6', required: get_option('gpio'))
usb_dep = dependency('libusb-1.0', version: '>= 1.0.23', required: get_option('usb'))
hid_dep = dependency('hidapi-hidraw', required: get_option('hid'))

ports_sources = files(
  'backends.c',
  'fbdev.c',
  'i2c.c',
  'line.c',
  'ports.c',
  'stream.c',
  'streamdevice.c',
  'system.c',
  'usbdevices.c')
ports_args = []

if drm_dep.found()
  ports_sources += files('kms.c', 'kmsbuffers.c', 'kmsoutputs.c', 'kmsstate.c')
  ports_args += '-DHAVE_KMS'
endif
if gpiod_dep.found()
  ports_sources += files('gpio.c',
    gpiod_dep.version().version_compare('>= 2') ? 'gpiod2.c' : 'gpiod1.c')
  ports_args += '-DHAVE_GPIO'
endif
if usb_dep.found()
  ports_sources += files('usb.c')
  ports_args += '-DHAVE_USB'
endif
if hid_dep.found()
  ports_sources += files('hid.c')
  ports_args += '-DHAVE_HID'
endif

ports_deps = [dlp_dep, gio_dep]
ports_dep = declare_dependency(
  link_with: static_library('dlpports', ports_sources,
    c_args: ports_args,
    dependencies: [ports_deps, dependency('threads'), drm_dep, gpiod_dep, usb_dep, hid_dep]),
  dependencies: ports_deps)
