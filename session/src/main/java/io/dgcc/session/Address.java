package io.dgcc.session;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.engine.schedule.Session;
import io.dgcc.recovery.Durability;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * A URL and its properties, read.
 *
 * @param url the URL without its settings
 * @param name the name of a database in memory, which is empty for a private one, or a directory
 */
public record Address(
    String url, boolean durable, String name, Map<Setting, String> settings, @Nullable Disk disk) {
  public static final String PREFIX = "jdbc:dgcc:";
  private static final String MEMORY = PREFIX + "mem:";
  private static final String FILE = PREFIX + "file:";

  /**
   * Reads a URL, whose settings win over the properties. The property {@code disk} may hold a
   * {@link Disk}.
   */
  public static Address parse(String url, Properties properties) {
    List<String> parts = split(url);
    String base = parts.get(0);
    boolean durable = base.startsWith(FILE);
    if (durable ? base.length() == FILE.length() : !base.startsWith(MEMORY)) {
      throw SqlState.INVALID_URL.error(
          "The URL must be "
              + MEMORY
              + "NAME, "
              + FILE
              + "DIRECTORY or "
              + PREFIX
              + "tcp://HOST:PORT/dgcc, not "
              + Literals.excerpt(base));
    }
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (String name : properties.stringPropertyNames()) {
      putIfKnown(settings, name, properties.getProperty(name));
    }
    properties.forEach((name, value) -> putIfKnown(settings, name.toString(), value.toString()));
    Map<String, String> others = new LinkedHashMap<>();
    for (String part : parts.subList(1, parts.size())) {
      int equals = part.indexOf('=');
      if (equals > 0) {
        String name = part.substring(0, equals).trim();
        String value = part.substring(equals + 1).trim();
        if (!putIfKnown(settings, name, value)) {
          others.put(name, value);
        }
      } else if (!part.isBlank()) {
        throw SqlState.INVALID_URL.error(
            "A setting in the URL must be name=value, not "
                + Literals.excerpt(part)
                + "; write \\; for a semicolon");
      }
    }
    boolean lower =
        Setting.DATABASE_TO_LOWER.flag(settings.getOrDefault(Setting.DATABASE_TO_LOWER, "FALSE"));
    others.forEach(
        (name, value) -> {
          if (!lower || !Setting.fold(name).equals("DATABASETOUPPER")) {
            Setting.checkIgnorable(name, value);
          }
        });
    return new Address(
        base,
        durable,
        base.substring((durable ? FILE : MEMORY).length()),
        settings,
        properties.get("disk") instanceof Disk disk ? disk : null);
  }

  @CanIgnoreReturnValue
  private static boolean putIfKnown(Map<Setting, String> settings, String name, String value) {
    Setting setting = Setting.find(name);
    if (setting != null) {
      settings.put(setting, value.trim());
    }
    return setting != null;
  }

  private static List<String> split(String url) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= url.length(); i++) {
      if (i == url.length() || (url.charAt(i) == ';' && url.charAt(i - 1) != '\\')) {
        parts.add(url.substring(start, i).replace("\\;", ";"));
        start = i + 1;
      }
    }
    return parts;
  }

  /** A file's name as a user writes it, where {@code ~} is the home directory. */
  public static Path path(String name) {
    boolean home =
        name.equals("~") || name.startsWith("~/") || name.startsWith("~" + File.separator);
    try {
      return Path.of(home ? System.getProperty("user.home") + name.substring(1) : name);
    } catch (InvalidPathException e) {
      throw SqlState.INVALID_VALUE.error(
          Literals.excerpt(name) + " is not a path: " + e.getReason());
    }
  }

  /** The directory, spelled the same way however the URL reached it. */
  Path directory() {
    Path path = path(name).toAbsolutePath();
    for (Path existing = path; existing != null; existing = existing.getParent()) {
      try {
        Path real = existing.toRealPath();
        int depth = existing.getNameCount();
        return depth == path.getNameCount()
            ? real
            : real.resolve(path.subpath(depth, path.getNameCount())).normalize();
      } catch (IOException notThereYet) {
        // Its parent may be.
      }
    }
    return path.normalize();
  }

  EngineSettings engineSettings() {
    EngineSettings usual = EngineSettings.defaults();
    String memory = settings.get(Setting.MAX_MEMORY);
    long memoryBytes = memory == null ? usual.maxMemoryBytes() : Setting.MAX_MEMORY.bytes(memory);
    String versions = settings.get(Setting.MAX_VERSION_MEMORY);
    return new EngineSettings(
        number(Setting.WORKERS, 1, EngineSettings.MOST_WORKERS, usual.workers()),
        number(Setting.MAX_BATCH, 1, EngineSettings.LARGEST_BATCH, usual.maxBatch()),
        latencyTargetMillis(usual.latencyTargetMillis()),
        execution(usual.execution()),
        memoryBytes,
        versions == null
            ? EngineSettings.versionBytesFor(memoryBytes)
            : Setting.MAX_VERSION_MEMORY.bytes(versions),
        number(Setting.COMPILE_AFTER, -1, Integer.MAX_VALUE, usual.compileAfter()));
  }

  public long checkpointBytes() {
    String size = settings.get(Setting.CHECKPOINT_SIZE);
    return size == null ? Durability.DEFAULT_CHECKPOINT_BYTES : Setting.CHECKPOINT_SIZE.bytes(size);
  }

  /** Which nodes of a cluster a connection takes. */
  public enum Reads {
    LEADER,
    /** Any, whose reads wait until it has all that was answered before they began. */
    CURRENT,
    /** Any, with whatever it has. */
    STALE
  }

  public Reads reads() {
    String value = settings.getOrDefault(Setting.READS, Reads.LEADER.name());
    return Enums.getIfPresent(Reads.class, Ascii.toUpperCase(value))
        .toJavaUtil()
        .orElseThrow(() -> Setting.READS.invalid(value, "leader, current or stale"));
  }

  int priority() {
    return number(Setting.PRIORITY, 0, Session.HIGHEST_PRIORITY, Session.DEFAULT_PRIORITY);
  }

  boolean isOn(Setting setting) {
    return setting.flag(settings.getOrDefault(setting, "FALSE"));
  }

  private int number(Setting setting, int least, int most, int usual) {
    String value = settings.get(setting);
    return value == null ? usual : (int) setting.number(value, least, most);
  }

  private double latencyTargetMillis(double usual) {
    String value = settings.get(Setting.LATENCY_TARGET);
    if (value != null && !value.matches("\\d{1,9}(\\.\\d+)?")) {
      throw Setting.LATENCY_TARGET.invalid(value, "a number of milliseconds");
    }
    return value == null ? usual : Double.parseDouble(value);
  }

  private EngineSettings.Execution execution(EngineSettings.Execution usual) {
    String value = settings.getOrDefault(Setting.EXECUTION, usual.name());
    for (EngineSettings.Execution execution : EngineSettings.Execution.values()) {
      if (execution.name().equalsIgnoreCase(value)) {
        return execution;
      }
    }
    throw Setting.EXECUTION.invalid(value, Setting.EXECUTION.description());
  }
}
