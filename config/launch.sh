# Shared by ./dcbilevel and bench/run: builds a module if its sources changed, then runs its main class.
# The caller sets root, module, main and sources (the modules to watch).

stamp="$root/$module/target/launcher.stamp"
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
lib="$root/$module/target/lib"
classpath="$lib/*"
cache=
[ "$module" != cli ] || cache="$root/cli/target/class-data"
. "$root/config/jvm.sh"

is_stale() {
  [ -f "$stamp" ] || return 0
  for source in $sources; do
    # Folders are compared too: their time changes when a file is removed.
    [ -z "$(find "$root/pom.xml" "$root/config/launch.sh" "$root/$source/pom.xml" "$root/$source/src/main" -newer "$stamp" | head -n 1)" ] || return 0
  done
  return 1
}

build() {
  is_stale || return 0
  command -v mvn >/dev/null || { echo "dcbilevel: building needs Maven (mvn) on the PATH" >&2; return 1; }
  echo "Building DCBilevel..." >&2
  mkdir -p "$root/$module/target"
  rm -rf "$lib" ${cache:+"$cache"}
  touch "$stamp.started"
  (cd "$root" && mvn -B -q -Dquick -DskipTests -pl "$module" -am package) >&2 </dev/null || return 1
  # Class data can be shared only from jars.
  for jar in "$root/$module/target/$module"-*.jar; do
    case $jar in *-sources.jar | *-javadoc.jar | *-tests.jar) ;; *) cp "$jar" "$lib" || return 1 ;; esac
  done
  name_shared_classes
  [ -z "$shared" ] || share_classes
  mv "$stamp.started" "$stamp"
}

if is_stale; then
  # The lock keeps runs that start together from building over each other.
  if command -v flock >/dev/null; then
    (flock 9 && build) 9>"$root/.build.lock" || exit 1
  else
    build || exit 1
  fi
fi

run_java "$main" "$@"
