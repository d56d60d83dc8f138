format_rig = declare_dependency(
  link_with: static_library('formatrig', 'rig.c', dependencies: [dlp_dep, gst_check_dep]),
  dependencies: math_dep)

checks += {
  'format/input': [format_rig],
  'format/stream': [format_rig],
  'format/values': [format_rig],
}
