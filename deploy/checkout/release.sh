# shellcheck shell=bash disable=SC2154
# ./pelorus release: the archive of what is built in $build.

# write_archive FOLDER: prints the archive's path.
write_archive() {
  local version name stage
  version=$(basename "$build"/lib/pelorus-server-*.jar .jar)
  name=pelorus-${version#pelorus-server-}
  stage=$(mktemp -d)
  mkdir -p "$1" "$stage/$name"/{bin,libexec,deploy}
  (
    cd "$checkout" || exit
    cp deploy/launcher/pelorus "$stage/$name/bin"
    cp deploy/launcher/*.sh "$stage/$name/libexec"
    cp -R deploy/{docker,grafana,kubernetes,systemd} "$stage/$name/deploy"
    cp -R "$build/lib" docs README.md LICENSE "$stage/$name"
    mkdir "$stage/$name/ontology"
    cp -R ontology/queries "$stage/$name/ontology"
  )
  chmod -R u=rwX,go=rX "$stage"
  tar --create --gzip --owner 0 --group 0 --file "$1/$name.tar.gz" --directory "$stage" "$name"
  rm -rf "$stage"
  echo "$1/$name.tar.gz"
}
