card_dep = declare_dependency(
  link_with: static_library('card', 'card.c', dependencies: [projector_dep, gst_check_dep]),
  dependencies: projector_dep)

checks += {
  'sink/boards': [projector_dep],
  'sink/controls': [card_dep, dependency('gstreamer-controller-1.0')],
  'sink/displays': [card_dep],
  'sink/dlpc2607': [card_dep],
  'sink/stored': [device_dep],
  'sink/stream': [card_dep],
}
