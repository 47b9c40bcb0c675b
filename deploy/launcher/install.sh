# shellcheck shell=bash
# Installs what a command needs with the system's package manager. Each need has a has_* function and its packages.

say() { printf '%s\n' "$*" >&2; }

# Whether java or javac is there, in version 17 or later.
has_java_tool() {
  local program=${JAVA_HOME:+$JAVA_HOME/bin/}$1 home
  command -v "$program" >/dev/null || return 1
  # The release file saves starting a JVM to ask.
  home=$(dirname "$(dirname "$(readlink -f "$(command -v "$program")")")")
  if [ -f "$home/release" ]; then
    grep -Eq '^JAVA_VERSION="(1[7-9]|[2-9][0-9])' "$home/release"
  else
    "$program" --version 2>&1 | grep -Eq '^[a-z]+ (1[7-9]|[2-9][0-9])'
  fi
}

has_java() { has_java_tool java; }
has_jdk() { has_java_tool javac; }

has_maven() { command -v mvn >/dev/null; }
has_node() { command -v npm >/dev/null && node --version 2>/dev/null | grep -Eq '^v(1[89]|[2-9][0-9])'; }
has_chromium() { [ -n "${PELORUS_CHROMIUM:-}" ] || command -v chromium >/dev/null || command -v chromium-browser >/dev/null; }
has_gpsdecode() { command -v gpsdecode >/dev/null; }
has_gdal() { command -v ogr2ogr >/dev/null; }
has_shellcheck() { command -v shellcheck >/dev/null; }

# The service itself looks in PELORUS_POSTGRES_BIN, where that is set, and says what it misses there.
has_postgis() {
  local share
  [ -z "${PELORUS_POSTGRES_BIN:-}" ] || return 0
  for share in /usr/share/postgresql/*; do
    [ -f "$share/extension/postgis.control" ] && [ -x "/usr/lib/postgresql/${share##*/}/bin/postgres" ] && return
  done
  for share in /usr/share/{pgsql,postgresql} /usr/pgsql-*/share /{opt/homebrew,usr/local}/share/postgresql*; do
    [ -f "$share/extension/postgis.control" ] && return
  done
  return 1
}

# For the newest PostgreSQL that is installed, or else the newest that the distribution has.
debian_postgis() {
  local version
  version=$(find /usr/lib/postgresql -path '*/bin/postgres' 2>/dev/null | cut -d/ -f5 | sort -n | tail -n 1)
  [ -n "$version" ] || version=$(apt-cache depends postgresql 2>/dev/null | sed -n 's/.*Depends: postgresql-\([0-9]*\)$/\1/p')
  if [ -n "$version" ]; then
    echo "postgresql-$version postgresql-$version-postgis-3 postgresql-$version-postgis-3-scripts"
  else
    echo postgresql postgresql-postgis postgresql-postgis-scripts
  fi
}

packages_for() {
  case $1:$2 in
    apt-get:java) echo openjdk-17-jre-headless ;;
    apt-get:jdk) echo openjdk-17-jdk-headless ;;
    apt-get:postgis) debian_postgis ;;
    apt-get:gdal) echo gdal-bin ;;
    dnf:java | dnf:jdk) echo java-devel ;;
    dnf:postgis) echo postgresql-server postgresql-contrib postgis ;;
    dnf:shellcheck) echo ShellCheck ;;
    brew:java | brew:jdk) echo openjdk@17 ;;
    brew:postgis) echo postgresql@17 postgis ;;
    brew:gpsdecode) echo gpsd ;;
    brew:node) echo node ;;
    *:node) echo nodejs npm ;;
    *:gpsdecode) echo gpsd-clients ;;
    *) echo "$2" ;;
  esac
}

# The commands that install the given needs, joined by &&, each behind the given prefix.
install_command() {
  local manager=$1 prefix=$2 need packages=''
  shift 2
  for need in "$@"; do packages+=" $(packages_for "$manager" "$need")"; done
  case $manager in
    apt-get) echo "${prefix}apt-get update && ${prefix}apt-get install -y --no-install-recommends$packages" ;;
    dnf) echo "${prefix}dnf install -y$packages" ;;
    brew) echo "brew install$packages" ;;
  esac
}

# require NEED...: installs those that are missing, or ends with the command that would.
require() {
  local need manager missing=() prefix='' log
  for need in "$@"; do "has_$need" || missing+=("$need"); done
  [ ${#missing[@]} -gt 0 ] || return 0

  for manager in apt-get dnf brew ''; do
    ! command -v "$manager" >/dev/null || break
  done
  if [ -z "$manager" ]; then
    say "Pelorus needs ${missing[*]}, and knows no package manager here. On Debian the command is:"
    say "  $(install_command apt-get 'sudo ' "${missing[@]}")"
    exit 1
  fi
  if [ "$(id -u)" != 0 ] && [ "$manager" != brew ]; then
    prefix='sudo '
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || { [ -t 0 ] && ask_sudo "${missing[*]}"; }; }; then
      say "Pelorus needs ${missing[*]}, which this user cannot install. Run this, then try again:"
      say "  $(install_command "$manager" "$prefix" "${missing[@]}")"
      exit 1
    fi
  fi

  say "Installing ${missing[*]}: $(install_command "$manager" "$prefix" "${missing[@]}")"
  log=$(mktemp)
  # A single source that cannot be reached fails the update, and the install may work all the same.
  bash -c "$(install_command "$manager" "${prefix}env DEBIAN_FRONTEND=noninteractive " "${missing[@]}" | sed 's/ && /; /')" \
    </dev/null >"$log" 2>&1 || tail -n 8 "$log" >&2
  rm -f "$log"
  for need in "${missing[@]}"; do
    "has_$need" && continue
    say "That did not install $need. Run this, see why it fails, then try again:"
    say "  $(install_command "$manager" "$prefix" "$need")"
    exit 1
  done
}

ask_sudo() {
  say "Pelorus needs $1, and asks sudo to install it."
  sudo -v
}
