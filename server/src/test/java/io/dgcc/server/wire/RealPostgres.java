package io.dgcc.server.wire;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A PostgreSQL on loopback, with a user and a database named dgcc. */
final class RealPostgres {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  final int port;
  private final Path directory;

  RealPostgres() throws IOException, InterruptedException {
    Programs.need(program("initdb"), "--version");
    directory = Files.createTempDirectory("dgcc-postgres");
    if (ROOT) {
      Files.setOwner(
          directory,
          directory
              .getFileSystem()
              .getUserPrincipalLookupService()
              .lookupPrincipalByName("nobody"));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    run("initdb", "--no-sync", "--auth=trust", "--username=dgcc", "--encoding=UTF8", "--locale=C");
    run(
        "pg_ctl",
        "--wait",
        "--log=" + directory.resolve("log"),
        "-o",
        "-F -h 127.0.0.1 -k '' -p " + port,
        "start");
    Programs.run(Programs.reaching(port), "", program("createdb"), "dgcc");
  }

  /** Debian keeps the server's programs off the path. */
  private static String program(String name) {
    File[] versions =
        Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
    return Arrays.stream(versions)
        .map(version -> new File(version, "bin/" + name))
        .filter(File::canExecute)
        .max(Comparator.naturalOrder())
        .map(File::toString)
        .orElse(name);
  }

  /** The server refuses to run as root. */
  private void run(String name, String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(ROOT ? List.of("runuser", "-u", "nobody", "--") : List.of());
    command.addAll(List.of(program(name), "--pgdata=" + directory.resolve("data")));
    command.addAll(List.of(arguments));
    Programs.run(Map.of(), "", command.toArray(String[]::new));
  }

  void stop() throws IOException, InterruptedException {
    run("pg_ctl", "--wait", "--mode=immediate", "stop");
    MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
  }
}
