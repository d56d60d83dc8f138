dlp_plugin_deps += declare_dependency(
  sources: files('frames.c', 'gstdlpformat.c', 'negotiation.c', 'settings.c'),
  dependencies: [pixel_dep, gst_base_dep])
