# shellcheck shell=bash
# Runs a command of Pelorus from a folder of jars, in a checkout or in a release.

# Whether a command with these arguments will start a database of its own.
runs_own_database() {
  local config=${PELORUS_CONFIG:-} previous='' argument
  for argument in "$@"; do
    case $argument in
      --db | --db=* | --url | --url=* | --token | --token=* | -h | --help | -V | --version) return 1 ;;
      --config=*) config=${argument#*=} ;;
    esac
    [ "$previous" != --config ] || config=$argument
    previous=$argument
  done
  [ "$1" != token ] || [ -z "${PELORUS_URL:-}${PELORUS_TOKEN:-}" ] || return 1
  [ -z "${PELORUS_DB:-}" ] && ! { [ -f "$config" ] && grep -Eq '^[[:space:]]*"?db"?:' "$config"; }
}

# Installs what a command needs to run.
require_for() {
  local needs=(java) argument
  case ${1:-} in
    serve | demo | token | backup | restore) ! runs_own_database "$@" || needs+=(postgis) ;;
    import)
      shopt -s nocasematch
      for argument in "${@:3}"; do
        if [[ $argument =~ \.(shp|zip|kml|kmz|gpkg)$ ]] || [ -d "$argument" ]; then needs=(java gdal); fi
      done
      shopt -u nocasematch
      [ "${2:-}" != grid ] || needs=(java gdal)
      ;;
  esac
  require "${needs[@]}"
}

# run_pelorus JARS ARGUMENT...: becomes the JVM.
run_pelorus() {
  local jars=$1 java_options user_options
  shift
  # The simplest collector and compiler start soonest. Only serve, decode and simulate repay the better ones.
  java_options=(-XX:+UseSerialGC -XX:TieredStopAtLevel=1)
  case ${1:-} in
    serve | decode | simulate)
      # With little inlining, the optimiser is done in a fraction of the time, which on few cores is worth more.
      java_options=(-XX:FreqInlineSize=50 -XX:InlineSmallCode=500)
      [ "$1" = serve ] || java_options+=(-XX:+UseSerialGC)
      ! grep -Fqs '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled || java_options+=(-XX:+UseTransparentHugePages)
      ;;
  esac
  # In this much, the states of 100,000 live vessels die young. More would only take memory from PostgreSQL.
  case ${1:-} in serve | demo) java_options+=(-XX:MaxNewSize=512m) ;; esac
  [ ! -t 2 ] || java_options+=(-Dpelorus.terminal=true)
  read -ra user_options <<<"${PELORUS_JAVA_OPTS:-}"
  # Java refuses two collectors.
  [[ ${PELORUS_JAVA_OPTS:-} != *-XX:+Use*GC* ]] || java_options+=(-XX:-UseSerialGC)
  # With the plain C locale Java could not open a file with an accent in its name.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "${java_options[@]}" ${user_options[@]+"${user_options[@]}"} \
    "-Dpelorus.program=$0" -cp "$jars/*" org.pelorus.server.cli.Main "$@"
}
