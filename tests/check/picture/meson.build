checks += {
  'picture/colour': [format_rig],
  'picture/dither': [format_rig],
  'picture/sources': [format_rig],
  'picture/table': [format_rig, table_dep],
}
