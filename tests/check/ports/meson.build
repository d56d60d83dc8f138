checks += {
  'ports/fbdev': [ports_dep, declare_dependency(link_args: '-Wl,--wrap=ioctl')],
  'ports/stream': [ports_dep],
  'ports/system': [ports_dep],
}
if drm_dep.found()
  checks += {
    'ports/kms': [ports_dep, drm_dep, dependency('dl'),
      declare_dependency(sources: files('card.c'))],
  }
endif
