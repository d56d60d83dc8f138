checks += {
  'ports/stream': [ports_dep],
  'ports/system': [ports_dep],
}
