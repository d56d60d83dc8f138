public_headers = files(
  'dlp-bitplanes.h',
  'dlp-control.h',
  'dlp-dmd.h',
  'dlp-prelude.h',
  'dlp-sequence.h',
  'dlp-wear.h',
  'dlp.h',
)
header_dir = 'gstreamer-' + api_version / 'gst/dlp'
install_headers(public_headers, subdir: header_dir)

enum_types = gnome.mkenums_simple('dlp-enumtypes',
  sources: public_headers,
  header_prefix: '#include <gst/dlp/dlp-prelude.h>',
  decorator: 'GST_DLP_API',
  install_header: true,
  install_dir: get_option('includedir') / header_dir)
