lib_sources = files(
  'bitplanes.c',
  'control.c',
  'describe.c',
  'dmd.c',
  'operations.c',
  'planner.c',
  'sequence.c',
  'wear.c',
)
lib_deps = [gst_dep, gst_video_dep]

libgstdlp = library('gstdlp-' + api_version, lib_sources, enum_types,
  c_args: ['-DBUILDING_GST_DLP', '-DG_LOG_DOMAIN="GStreamer-DLP"'],
  include_directories: [project_inc, include_directories('../../include/gst/dlp')],
  dependencies: [lib_deps, math_dep],
  version: '0.1.0',
  install: true)

import('pkgconfig').generate(libgstdlp,
  name: 'gstreamer-dlp-' + api_version,
  description: 'Control interface and helpers for DLP micromirror devices',
  requires: ['gstreamer-1.0', 'gstreamer-video-1.0'],
  subdirs: 'gstreamer-' + api_version)

gir = []
gir_scanner = find_program('g-ir-scanner', required: get_option('introspection'))
if gir_scanner.found() and (get_option('introspection').enabled() or not meson.is_cross_build())
  gir = gnome.generate_gir(libgstdlp,
    sources: [public_headers, lib_sources, enum_types],
    namespace: 'GstDlp',
    nsversion: api_version,
    identifier_prefix: 'GstDlp',
    symbol_prefix: 'gst_dlp',
    header: 'gst/dlp/dlp.h',
    export_packages: 'gstreamer-dlp-' + api_version,
    includes: ['Gst-1.0', 'GstVideo-1.0'],
    fatal_warnings: get_option('werror'),
    install: true)
endif

public_dep = declare_dependency(
  link_with: libgstdlp,
  sources: enum_types[1],
  include_directories: project_inc,
  dependencies: lib_deps)

# Helpers that both plugins use and that are no part of the public API.
dlp_dep = declare_dependency(
  link_with: static_library('dlpprivate', 'controlstate.c', 'textfile.c',
    dependencies: public_dep),
  dependencies: [public_dep, math_dep])
