# shellcheck shell=bash disable=SC2154
# Keeps .build/lib, which is the whole program, in step with the sources of $checkout.

build=$checkout/.build

# By content, so that a change of branch or a deleted file counts and a mere touch does not.
source_fingerprint() {
  (cd "$checkout" && find . \( -name target -o -name node_modules -o -name tests -o -name benchmarks -o -name '.?*' \) -prune -o -type f \
    \( -name pom.xml -o -path '*/src/main/*' -o -path './dashboard/*' -o -path './ontology/queries/*' \) \
    -exec cksum {} + | LC_ALL=C sort | cksum)
}

is_fresh() { [ "$(cat "$build/fingerprint" 2>/dev/null)" = "$1" ]; }

# Runs a command while no other launcher builds in this checkout.
exclusively() {
  if ! mkdir -p "$build" 2>/dev/null || [ ! -w "$build" ]; then
    say "Pelorus must be built, and this user cannot write to $checkout. Work in a clone of your own."
    exit 1
  fi
  (
    ! command -v flock >/dev/null || flock 9
    "$@" 9>&-
  ) 9>"$build/lock"
}

# Takes the jars out of Maven's reach, so that the next build does not pull them from under a running service.
adopt_build() {
  rm -rf "$build/lib.new" "$build/fingerprint"
  cp -R "$checkout/server/target/lib" "$build/lib.new"
  rm -rf "${build:?}/lib"
  mv "$build/lib.new" "$build/lib"
  echo "$1" >"$build/fingerprint"
}

rebuild() {
  ! is_fresh "$1" || return 0
  say 'Building Pelorus. The first time, this fetches its libraries and takes a few minutes ...'
  if ! (cd "$checkout" && mvn --batch-mode clean package -Dmaven.test.skip) </dev/null >"$build/build.log" 2>&1; then
    grep -m 20 'ERROR' "$build/build.log" >&2 || tail -n 20 "$build/build.log" >&2
    say "The build failed; $build/build.log has all of it."
    exit 1
  fi
  adopt_build "$1"
}

build_if_stale() {
  local fingerprint
  fingerprint=$(source_fingerprint)
  ! is_fresh "$fingerprint" || return 0
  require jdk maven node
  exclusively rebuild "$fingerprint"
}
