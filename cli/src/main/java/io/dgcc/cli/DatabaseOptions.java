package io.dgcc.cli;

import com.google.common.base.Strings;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.remote.RemoteBackend;
import io.dgcc.driver.remote.ServerAddress;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a database. */
final class DatabaseOptions {
  @Option(
      names = "--db",
      paramLabel = "DIR|URL",
      description =
          "A database's directory, or a jdbc:dgcc: URL; a server's password may be in DGCC_PASSWORD. The default is a new one in memory.")
  private String place = Address.PREFIX + "mem:";

  @Option(
      names = "--init",
      paramLabel = "FILE",
      description = "Runs this script first, without showing its results.")
  private List<String> scripts = new ArrayList<>();

  @Option(
      names = "--init-encoding",
      paramLabel = "NAME",
      description = "That script's encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
  private @Nullable String encoding;

  boolean isRemote() {
    return place.startsWith(ServerAddress.PREFIX);
  }

  /** Whether the database is in files that this process opens. */
  boolean isInFiles() {
    return !isRemote() && address().durable();
  }

  boolean hasScripts() {
    return !scripts.isEmpty();
  }

  Address address() {
    return Address.parse(url(), new Properties());
  }

  private String url() {
    return place.startsWith("jdbc:") ? place : Address.PREFIX + "file:" + place.replace(";", "\\;");
  }

  /** Opens a database to read it, so a mistyped directory must not become a new one. */
  Link openExisting(Streams streams) throws IOException {
    if (isInFiles() && scripts.isEmpty()) {
      Address address = address();
      String[] files = Address.path(address.name()).toFile().list();
      if (files == null || files.length == 0) {
        throw SqlState.DATABASE_NOT_FOUND.error("There is no database in " + address.name());
      }
    }
    return open(streams);
  }

  private Backend connect() {
    if (!isRemote()) {
      return new LocalBackend(Client.connect(address()));
    }
    Properties login = new Properties();
    login.setProperty("password", Strings.nullToEmpty(System.getenv("DGCC_PASSWORD")));
    return RemoteBackend.connect(new ServerAddress(place, login));
  }

  /** Opens the database, and creates it if there is none. */
  Link open(Streams streams) throws IOException {
    Link link = new Link(connect(), streams::tell);
    try {
      for (String script : scripts) {
        try (Input input =
            Input.of(script, encoding, "--init-encoding %s", streams.in(), streams::tell)) {
          ScriptFile.of(input.text()).forEach(link::execute);
        }
      }
      return link;
    } catch (IOException | RuntimeException e) {
      link.close();
      throw e;
    }
  }
}
