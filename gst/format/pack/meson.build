gather_libs = []
foreach tier, flags : tier_flags
  if '-DHAVE_' + tier.to_upper() in tier_args
    gather_libs += static_library('dlpgather' + tier, 'gather-@0@.c'.format(tier),
      c_args: flags,
      include_directories: project_inc)
  endif
endforeach

transpose_program = files('transpose.orc')
transpose_sources = []
if have_orc
  foreach suffix, part : {'h': '--header', 'c': '--implementation'}
    transpose_sources += custom_target(input: transpose_program,
      output: 'transpose.' + suffix,
      command: [orcc, '--include', 'stdint.h', part, '-o', '@OUTPUT@', '@INPUT@'])
  endforeach
endif

packer_dep = declare_dependency(
  link_with: static_library('dlppacker', 'gather.c', 'packer.c', transpose_sources,
    c_args: tier_args,
    link_with: gather_libs,
    dependencies: [dlp_dep, pixel_dep, orc_dep]),
  dependencies: [dlp_dep, pixel_dep])

dlp_plugin_deps += declare_dependency(
  sources: files('gstdlppack.c', 'packcaps.c'),
  dependencies: [packer_dep, gst_base_dep])
