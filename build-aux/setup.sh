# shellcheck shell=bash
# Set-up shared by the project's scripts. Source it; $top is the checkout.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
installed_some=0

# Prints the packages in debian/control that have no build profile, or one of
# the profiles named.
wanted_packages() {
  local name rest profile
  sed -n '/^Build-Depends:/,/^$/s/^ //p' "$top/debian/control" | tr -d , |
    while read -r name rest; do
      # debhelper only makes packages, and pulls in much.
      [[ $name == debhelper-compat || $rest == *'<'* ]] || echo "$name"
      for profile in "$@"; do
        [[ $rest != *"<pkg.gst-dlp.$profile>"* ]] || echo "$name"
      done
    done
}

# install_missing [PROFILE...]
install_missing() {
  local name missing=() root=() hurry=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install what debian/control lists yourself." >&2
    return
  fi
  for name in gcc libc6-dev $(wanted_packages "$@"); do
    dpkg-query -W -f '${Status}\n' "$name" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$name")
  done
  ((${#missing[@]})) || return 0

  installed_some=1
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || root=(sudo)
  # A machine that is thrown away need not sync each file.
  [[ -z ${CI:-} ]] || hurry=(-o Dpkg::Options::=--force-unsafe-io)
  "${root[@]}" apt-get update -qq >&2
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${hurry[@]}" "${missing[@]}" >&2
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

# build DIRECTORY [MESON-OPTION...]
build() {
  local directory=$1 again=()
  shift
  echo "Building in ${directory#"$top"/}" >&2
  [[ ! -f $directory/build.ninja ]] || again=(--reconfigure)
  # New packages may switch features on, so they count as new options.
  if ((${#again[@]} == 0 || installed_some)) ||
    [[ $# != 0 && $(cat "$directory/options" 2>/dev/null) != "$*" ]]; then
    quietly meson setup "${again[@]}" "$@" "$directory" "$top"
    echo "$*" >"$directory/options"
  fi
  quietly ninja --quiet -C "$directory"
}
