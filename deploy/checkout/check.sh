# shellcheck shell=bash disable=SC2154
# ./pelorus test: every check on $checkout. Its arguments go to Maven.

run_checks() {
  require java maven postgis gpsdecode gdal shellcheck
  if [ -z "${PELORUS_TEST_DATA:-}" ]; then
    say 'PELORUS_TEST_DATA is not set, so the tests on real AIS are skipped.'
  elif [ -d "$PELORUS_TEST_DATA" ]; then
    PELORUS_TEST_DATA=$(cd "$PELORUS_TEST_DATA" && pwd)
  else
    say "PELORUS_TEST_DATA names $PELORUS_TEST_DATA, which is not a folder."
    exit 2
  fi
  cd "$checkout" || exit
  shellcheck --external-sources pelorus .ci/run deploy/checkout/*.sh
  exclusively verify "$@"
}

verify() {
  local status=0 fingerprint
  fingerprint=$(source_fingerprint)
  mvn --batch-mode --no-transfer-progress --activate-profiles checks clean verify "$@" </dev/null || status=$?
  [ "$status" != 0 ] || [ $# != 0 ] || adopt_build "$fingerprint"
  print_totals
  [ "$status" = 0 ] || say 'The checks failed. mvn spotless:apply mends what the formatter objects to.'
  return "$status"
}

print_totals() {
  find . -path '*/target/surefire-reports/TEST-*.xml' -exec cat {} + | awk '
    /^ *<testcase / { all++ }
    /^ *<(failure|error)[ >\/]/ { failed++ }
    /^ *<skipped[ >\/]/ { skipped++ }
    END { printf "%d passed, %d failed, %d skipped\n", all - failed - skipped, failed, skipped }'
}
