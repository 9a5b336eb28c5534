# Starts Java for the launchers of a checkout and of the archive.
# The caller sets java, lib (the folder of the jars) and classpath, and may set cache to get class-data sharing.

# In the C locale, which schedulers and containers give, Java cannot open a file whose name is not ASCII.
[ "$(locale charmap 2>/dev/null)" != ANSI_X3.4-1968 ] || export LC_ALL=C.UTF-8
users_options="${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"

# Sets shared to the file of the class-data archive, which holds our classes parsed and verified, or to nothing.
# An archive fits one Java and one set of jars, so its name depends on both.
name_shared_classes() {
  shared=
  case $users_options in *-Xshare* | *SharedArchiveFile* | *AOTCache*) return ;; esac
  [ -n "${cache:-}" ] || return 0
  key=$(LC_ALL=C TZ=UTC0 ls -lLn "$(command -v "$java")" "$lib"/*.jar 2>/dev/null | cksum)
  shared=$cache/classes-${key%% *}.jsa
}

# Writes that file. While it is empty, another run is at work on it, or this Java cannot make one: that is tried again a day later.
share_classes() (
  mkdir -p "$cache" || exit
  find "$cache" -name 'classes-*' -prune \( -mtime +30 -o -mtime +0 \( -size 0 -o -type d \) \) -exec rm -rf {} +
  (set -C && : >"$shared") || exit
  unset JDK_JAVA_OPTIONS JAVA_TOOL_OPTIONS _JAVA_OPTIONS
  scratch=$shared.$$
  set -- "$@" "$java" -XX:ErrorFile="$scratch/crash" -XX:-CreateCoredumpOnCrash -cp "$classpath"
  # Java 17 crashes on a lambda whose interface is compiled for as old a Java as picocli's are.
  mkdir "$scratch" &&
    "$@" -XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList="$scratch/loaded" org.dcbilevel.cli.TrainingRun "$scratch" &&
    grep -v '^@lambda-proxy.*picocli' "$scratch/loaded" >"$scratch/list" &&
    "$@" -Xshare:dump -XX:SharedClassListFile="$scratch/list" -XX:SharedArchiveFile="$scratch/all" &&
    mv -f "$scratch/all" "$shared"
  rm -rf "$scratch"
) </dev/null >/dev/null 2>&1

# Replaces the shell by Java. Takes the main class and its arguments.
run_java() {
  terminal=false
  [ ! -t 2 ] || terminal=true
  # The user's options are a list, so they are split on purpose.
  set -- -Ddcbilevel.terminal=$terminal ${JAVA_OPTS:-} -cp "$classpath" "$@"
  # With less inlining the JIT compiles the hot loops seconds sooner, which matters in a run of seconds.
  set -- -XX:FreqInlineSize=50 -XX:InlineSmallCode=500 "$@"
  # So it does if it compiles a short loop only with its method, and not first once more for the call in progress.
  set -- -XX:Tier3BackEdgeThreshold=5000 -XX:Tier4BackEdgeThreshold=2000000 "$@"
  name_shared_classes
  if [ -s "$shared" ]; then
    # Java goes on without an archive that does not fit, but would say so on standard output.
    set -- -XX:SharedArchiveFile="$shared" -Xlog:disable "$@"
  elif [ -n "$shared" ]; then
    # No run waits for it. The subshell leaves Java no child that it does not know of.
    (share_classes nice -n 19 </dev/null >/dev/null 2>&1 &)
  fi
  exec "$java" "$@"
}
