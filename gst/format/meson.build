# The reader of degamma tables, on its own for the tests.
table_dep = declare_dependency(
  link_with: static_library('dlptable', 'sheet.c', 'tablefile.c', dependencies: dlp_dep),
  dependencies: dlp_dep)

dlp_plugin_deps += declare_dependency(
  sources: files('converter.c', 'frames.c', 'gain.c', 'gstdlpformat.c',
    'negotiation.c', 'pool.c', 'settings.c'),
  dependencies: [pixel_dep, table_dep, gst_base_dep])
