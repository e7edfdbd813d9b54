# Starts the right program for a command. Both launchers, the checkout's and the archive's, read this file.
#
# They set the jars ($cli, $server, $backup), the class path $embedded, and the file $classes, and they define
# prepare_cli and prepare_server.

fail() {
    echo "sorcerer: $1" >&2
    exit 2
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# From Java 24 on, Netty, Protobuf and JLine would each draw a warning. Java 17 takes these two as well.
unsafe=-Dsun.misc.unsafe.memory.access=allow
native=--enable-native-access=ALL-UNNAMED

# Saves the classes that a run loads, which halves the time to start. Without them it is only slower.
save_classes() {
    {
        "$java" "$unsafe" "$native" -XX:DumpLoadedClassList="$classes.$$.list" -cp "$cli" lab.sorcerer.cli.Rehearsal "$classes.$$.bas" &&
            "$java" -Xshare:dump -XX:SharedClassListFile="$classes.$$.list" -XX:SharedArchiveFile="$classes.$$" -cp "$cli"
    } </dev/null >/dev/null 2>&1 9>&- || true
    mv -f "$classes.$$" "$classes" 2>/dev/null || : >"$classes"
    rm -f "$classes.$$.list"
}

classes_are_stale() { [ ! -f "$classes" ] || [ "$cli" -nt "$classes" ]; }

launch() {
    command -v "$java" >/dev/null || fail "Java 17 or later is needed, on the PATH or in JAVA_HOME"
    # If standard input is closed, the first file that Java opens would take its place.
    (exec 3<&0) 2>/dev/null || exec </dev/null
    # In the C locale Java cannot open a file whose name is not ASCII.
    case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

    case ${1-} in
    up)
        prepare_server
        shift
        exec "$java" "$unsafe" "$native" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xms16m -Xmn4m -Xmx256m "-Dsorcerer.server=$server" "-Dsorcerer.cache=${classes%/*}" -cp "$embedded" lab.sorcerer.embedded.Up "$@"
        ;;
    serve)
        prepare_server
        shift
        # shellcheck disable=SC2086 # The options are words.
        exec "$java" "$unsafe" "$native" -XX:+ExitOnOutOfMemoryError ${SORCERER_JAVA_OPTIONS-} -jar "$server" "$@"
        ;;
    backup | restore)
        prepare_server
        exec "$java" "$unsafe" "$native" -XX:+UseSerialGC -Dorg.slf4j.simpleLogger.defaultLogLevel=off -cp "$backup:$embedded" lab.sorcerer.backup.Main "$@"
        ;;
    *)
        prepare_cli
        # Memory that is used again costs less than new pages do.
        case ${1-} in run | batch) young=-Xmn16m ;; *) young= ;; esac
        # A compiled region of BASIC calls more small methods than the JVM would otherwise inline.
        exec "$java" "$unsafe" "$native" -XX:+UseSerialGC -XX:-UsePerfData -XX:-ClipInlining ${young:+"$young"} -Xshare:auto -XX:SharedArchiveFile="$classes" -Xlog:disable -jar "$cli" "$@"
        ;;
    esac
}
