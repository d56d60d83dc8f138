checks += {
  'picture/colour': [format_rig],
  'picture/dither': [format_rig],
  'picture/sources': [format_rig],
  'picture/table': [format_rig, table_dep],
}

# Its figures do not depend on time, and it fails if a peer wins.
if get_option('b_sanitize') == 'none'
  test('picture/dither-beside-peers', find_program('../../bench/dither.py'),
    suite: 'tools', env: test_env, depends: plugins, timeout: 300)
endif
