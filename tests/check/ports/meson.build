# With a 64-bit time_t on a 32-bit system, glibc gives ioctl() another name.
wrap_ioctl = declare_dependency(link_args: ['-Wl,--wrap=ioctl,--wrap=__ioctl_time64',
  '-Wl,--defsym=__wrap___ioctl_time64=__wrap_ioctl'])
wrap_glob = declare_dependency(link_args: '-Wl,--wrap=dlp_glob')

checks += {
  'ports/fbdev': [ports_dep, wrap_ioctl],
  'ports/i2c': [ports_dep, wrap_ioctl, wrap_glob],
  'ports/stream': [ports_dep],
  'ports/system': [ports_dep],
}
if drm_dep.found()
  checks += {
    'ports/kms': [ports_dep, drm_dep, dependency('dl'),
      declare_dependency(sources: files('card.c'))],
  }
endif
if gpiod_dep.found()
  checks += {'ports/gpio': [ports_dep, wrap_glob]}
endif
