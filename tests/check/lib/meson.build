checks += {
  'lib/bitplanes': [],
  'lib/dmd': [],
  'lib/textfile': [],
}
