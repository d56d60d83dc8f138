sim_rig = declare_dependency(
  link_with: static_library('simrig', 'rig.c', dependencies: [dlp_dep, gst_check_dep]))

checks += {
  'sim/camera': [sim_rig],
  'sim/controls': [sim_rig, dependency('gstreamer-controller-1.0')],
  'sim/eye': [sim_rig],
  'sim/kernels': [sim_dep],
  'sim/limits': [sim_rig],
  'sim/redraw': [sim_rig],
  'sim/views': [sim_rig],
  'sim/wear': [sim_rig],
}
