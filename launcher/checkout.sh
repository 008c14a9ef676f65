# shellcheck shell=bash
# The launcher's part for a checkout: it builds the jars if the sources have changed.

built=$root/target/launcher
modules=(app jobs radio schemas)

# Contents, not dates: this also sees deleted files, and is not fooled by a wrong clock.
fingerprint() (
  cd "$root"
  find pom.xml "${modules[@]/%//pom.xml}" "${modules[@]/%//src/main}" -type f -exec cksum {} + | LC_ALL=C sort | cksum
)

is_built() {
  local library listed
  [[ -f $built/sources && $(<"$built/sources") == "$(fingerprint)" ]] || return 1
  IFS=: read -ra listed <<<"$(<"$built/libraries")"
  for library in "${listed[@]}"; do
    [[ -e $library ]] || return 1
  done
}

# Renames into place, so that a running Chirpwatch keeps the files that it has open.
publish() {
  cp -- "$1" "$built/$2.new"
  mv -f -- "$built/$2.new" "$built/$2"
}

build() {
  local module sources
  command -v mvn >/dev/null || fail "cannot find mvn, which builds Chirpwatch; install Maven"
  [[ ! -t 2 ]] || echo "Building Chirpwatch. The first build downloads its libraries." >&2
  sources=$(fingerprint)
  for module in "${modules[@]}"; do
    rm -f -- "$root/$module/target/quick/chirpwatch-$module"-*.jar
  done
  if ! (cd "$root" && mvn --batch-mode --no-transfer-progress -Dquick -Dlauncher -Dmaven.test.skip package) \
    </dev/null >"$built/build.log" 2>&1; then
    grep -m 15 ERROR "$built/build.log" >&2 || true
    fail "the build, which needs JDK 17 or later, failed; see $built/build.log"
  fi
  for module in "${modules[@]}"; do
    publish "$root/$module/target/quick/chirpwatch-$module"-*.jar "$module.jar"
  done
  publish "$root/app/target/quick/flink-rpc-akka.jar" flink-rpc.jar
  publish "$root/app/target/quick/libraries.classpath" libraries
  rm -f -- "$built"/*.jsa
  echo "$sources" >"$built/sources"
}

if ! is_built; then
  { mkdir -p -- "$built" && [[ -w $built ]]; } 2>/dev/null ||
    fail "cannot build in $root; make it writable"
  {
    lock
    is_built || build
  } 8>"$built/lock"
fi

for module in "${modules[@]}"; do
  own_jars+=$built/$module.jar:
done
rpc_jar=$built/flink-rpc.jar
libraries=$(<"$built/libraries")
cache=$built
