dlpc410_rig_dep = declare_dependency(
  link_with: static_library('dlpc410rig', 'rig.c', dependencies: [projector_dep, gst_check_dep]),
  dependencies: projector_dep)

checks += {
  'dlpc410/coldstart': [dlpc410_rig_dep],
  'dlpc410/discovery': [dlpc410_rig_dep],
  'dlpc410/patterns': [dlpc410_rig_dep],
  'dlpc410/stored': [models_dep],
  'dlpc410/stream': [dlpc410_rig_dep],
}
