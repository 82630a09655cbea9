package io.dgcc.bench.server;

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
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL that syncs every commit, with memory enough for all its data and no checkpoint
 * during a run.
 */
public final class Postgres implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");
  private static final String SETTINGS =
      "-h 127.0.0.1 -k '' -c shared_buffers=512MB -c wal_buffers=16MB -c max_wal_size=8GB -c checkpoint_timeout=1h -c max_connections=200 -c jit=off";

  private final Path directory;
  private final Endpoint endpoint;
  private final Thread orphanWatch = new Thread(this::stopQuietly);

  /** Starts one in an empty directory. */
  public Postgres(Path directory) throws IOException, InterruptedException {
    this(directory, null);
  }

  /**
   * Starts a standby in an empty directory. No commit here is answered until that has synced it.
   */
  public Postgres standby(Path empty) throws IOException, InterruptedException {
    Postgres standby = new Postgres(empty, this);
    endpoint.sql("ALTER SYSTEM SET synchronous_standby_names = '*'");
    endpoint.sql("SELECT pg_reload_conf()");
    for (int tries = 0;
        !endpoint.sql("SELECT sync_state FROM pg_stat_replication").equals("sync");
        tries++) {
      if (tries == 100) {
        standby.close();
        throw new IOException("PostgreSQL's standby did not become synchronous");
      }
      Thread.sleep(100);
    }
    return standby;
  }

  private Postgres(Path directory, @Nullable Postgres primary)
      throws IOException, InterruptedException {
    this.directory = directory;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      endpoint =
          new Endpoint(
              free.getLocalPort(),
              primary == null ? UUID.randomUUID().toString() : primary.endpoint.password());
    }
    Path password = Files.writeString(directory.resolve("password"), endpoint.password());
    for (Path own : ROOT ? List.of(directory, password) : List.<Path>of()) {
      Files.setOwner(
          own, own.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    if (primary == null) {
      run(
          "initdb",
          "--auth=scram-sha-256",
          "--username=dgcc",
          "--pwfile=" + password,
          "--encoding=UTF8",
          "--locale=C");
    } else {
      run(
          "pg_basebackup",
          "--port=" + primary.endpoint.port(),
          "--checkpoint=fast",
          "--write-recovery-conf");
    }
    run(
        "pg_ctl",
        "--wait",
        "--log=" + directory.resolve("log"),
        "-o",
        SETTINGS + " -p " + endpoint.port(),
        "start");
    Runtime.getRuntime().addShutdownHook(orphanWatch);
    if (primary == null) {
      endpoint.run(List.of(program("createdb"), "dgcc"));
    }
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
    endpoint.run(command);
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  public String version() throws IOException {
    return "PostgreSQL " + Files.readString(directory.resolve("data/PG_VERSION")).strip();
  }

  private void stopQuietly() {
    try {
      run("pg_ctl", "--wait", "--mode=immediate", "stop");
    } catch (IOException e) {
      System.err.println(e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(orphanWatch);
    stopQuietly();
  }
}
