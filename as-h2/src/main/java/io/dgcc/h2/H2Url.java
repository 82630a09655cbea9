package io.dgcc.h2;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.google.common.base.Splitter;
import io.dgcc.session.Address;
import io.dgcc.storage.error.SqlState;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One of H2's URLs, as dgcc's.
 *
 * @param shown the URL without its settings
 * @param file what H2 would add its suffix to, or null for a database in memory
 * @param own dgcc's URL, with the settings
 */
record H2Url(String shown, @Nullable Path file, String own) {
  static final String PREFIX = "jdbc:h2:";

  /** H2's ways to reach an ordinary file. */
  private static final Pattern LOCAL =
      Pattern.compile("^(?:(?:file|nio|nioMapped|async|retry|split(?::\\d+)?):)+");

  /** Any other, but not a drive letter. */
  private static final Pattern SCHEME = Pattern.compile("\\w{2,}:");

  /** These let a second process in. Without them it is told that the database is in use. */
  private static final Pattern SHARING = Pattern.compile("(?i)\\s*AUTO_SERVER(_PORT)?\\s*=.*");

  static H2Url parse(String url) {
    List<String> parts = Splitter.onPattern("(?<!\\\\);").splitToList(url);
    String shown = parts.get(0);
    String settings =
        parts.stream()
            .skip(1)
            .filter(SHARING.asMatchPredicate().negate())
            .map(part -> ";" + part)
            .collect(Collectors.joining());
    String name = shown.substring(PREFIX.length());
    if (name.startsWith("mem:") || name.equals(".")) {
      return new H2Url(shown, null, Address.PREFIX + (name.equals(".") ? "mem:" : name) + settings);
    }
    name = LOCAL.matcher(name).replaceFirst("");
    Matcher scheme = SCHEME.matcher(name);
    if (scheme.lookingAt()) {
      throw SqlState.NOT_SUPPORTED.error(
          PREFIX
              + scheme.group()
              + " is not supported by dgcc, which stands in for H2 in memory and on files. Its own server has jdbc:dgcc:tcp: URLs");
    } else if (name.isEmpty()) {
      throw SqlState.INVALID_URL.error(
          "The URL must be jdbc:h2:mem:NAME or jdbc:h2:PATH, not " + shown);
    }
    Path file =
        Address.path(slashed(System.getProperty("h2.baseDir", "")))
            .resolve(Address.path(slashed(name.replace("\\;", ";"))));
    return new H2Url(
        shown,
        file,
        Address.PREFIX
            + "file:"
            + file.toString().replace(";", "\\;")
            + StandInDriver.SUFFIX
            + settings);
  }

  /** H2 takes a backslash for a separator on every system. */
  private static String slashed(String path) {
    return path.replace('\\', '/');
  }

  /**
   * A link counts though its disk is not mounted, and so does a path through a missing directory's
   * parent.
   */
  private static boolean exists(Path path) {
    return Files.exists(path, NOFOLLOW_LINKS)
        || Files.exists(path.toAbsolutePath().normalize(), NOFOLLOW_LINKS);
  }

  /** The name that H2 would give the catalogue, in any letter case. */
  String catalog() {
    String name = shown.replaceFirst(".*[:/\\\\,;]", "");
    return name.isEmpty() || name.equals(".") ? "UNNAMED" : name;
  }

  /** Refuses to put an empty database where the application expects its data. */
  void checkNoH2File() {
    for (String suffix : List.of(".mv.db", ".h2.db", ".data.db")) {
      if (file != null && exists(Path.of(file + suffix))) {
        throw SqlState.CANNOT_CONNECT.error(
            """
            %s is a database of H2's, and dgcc, which stands in for H2, cannot read it. With H2's own jar, run \
            "java -cp h2.jar org.h2.tools.Script -url %s -user USER -script dump.sql". \
            Then move that database away, connect again and run "RUNSCRIPT FROM 'dump.sql'"\
            """
                .formatted(Path.of(file + suffix).toAbsolutePath().normalize(), shown));
      }
    }
  }
}
