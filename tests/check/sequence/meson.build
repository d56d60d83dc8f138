checks += {
  'sequence/plan': [],
  'sequence/replay': [],
}
