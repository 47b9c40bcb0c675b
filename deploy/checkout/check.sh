# shellcheck shell=bash disable=SC2154
# ./pelorus test [--all]: the checks on $checkout. Further arguments go to Maven, and leave out the dashboard's checks.

run_checks() {
  local slow=()
  if [ "${1:-}" = --all ]; then
    slow=(-DexcludedGroups=none)
    shift
  fi
  require jdk maven node chromium postgis gpsdecode gdal shellcheck
  if [ -z "${PELORUS_TEST_DATA:-}" ]; then
    say 'PELORUS_TEST_DATA is not set, so the tests on real AIS are skipped.'
  elif [ -d "$PELORUS_TEST_DATA" ]; then
    PELORUS_TEST_DATA=$(cd "$PELORUS_TEST_DATA" && pwd)
  else
    say "PELORUS_TEST_DATA names $PELORUS_TEST_DATA, which is not a folder."
    exit 2
  fi
  cd "$checkout" || exit
  shellcheck --external-sources pelorus .ci/run deploy/{checkout,launcher}/*.sh deploy/launcher/pelorus benchmarks/run
  exclusively verify "$@"
  [ ${#slow[@]} = 0 ] || [ $# != 0 ] || deploy/checkout/try-installs.sh
}

verify() {
  local status=0 fingerprint
  fingerprint=$(source_fingerprint)
  mvn --batch-mode --no-transfer-progress --threads 2 --activate-profiles checks clean verify ${slow[@]+"${slow[@]}"} "$@" </dev/null || status=$?
  if [ "$status" = 0 ] && [ $# = 0 ]; then
    adopt_build "$fingerprint"
    (cd dashboard && npm run --silent check && npm test --silent) </dev/null || status=$?
  fi
  print_totals
  [ "$status" = 0 ] || say 'The checks failed. mvn spotless:apply, or npm run format in dashboard, mends the formatting.'
  return "$status"
}

print_totals() {
  find . -name node_modules -prune -o -path '*/target/surefire-reports/TEST-*.xml' -exec cat {} + | awk '
    /^ *<testcase / { all++ }
    /^ *<(failure|error)[ >\/]/ { failed++ }
    /^ *<skipped[ >\/]/ { skipped++ }
    END { printf "%d passed, %d failed, %d skipped\n", all - failed - skipped, failed, skipped }'
}
