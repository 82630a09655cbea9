package io.dgcc.driver;

import java.security.CodeSource;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Refuses to connect where the application's version of a library is too old, which would otherwise
 * show only when some statement, or the closing checkpoint, needs what it lacks. Each library is
 * known by the newest methods that dgcc calls. This class must itself use none of them.
 */
final class Libraries {
  private static final String GUAVA = "Guava 25.1-jre";

  private static volatile boolean sound;

  private Libraries() {}

  static void check() throws SQLException {
    if (!sound) {
      String collections = "com.google.common.collect.ImmutableList";
      need(GUAVA, collections, collections, "toImmutableList");
      need(GUAVA, collections, "com.google.common.base.Stopwatch", "elapsed");
      need(
          GUAVA,
          collections,
          "com.google.common.graph.Traverser",
          "depthFirstPreOrder",
          Iterable.class);
      String visitor = "org.objectweb.asm.MethodVisitor";
      need("ASM 5", visitor, visitor, "visitParameter", String.class, int.class);
      String window = "org.apache.calcite.sql.SqlWindow";
      need("Calcite 1.38", window, window, "getExclude");
      sound = true;
    }
  }

  /** {@code landmark} is a class that every version has, which shows whose jar comes first. */
  private static void need(
      String library, String landmark, String owner, String method, Class<?>... parameters)
      throws SQLException {
    String found = "there is none";
    try {
      CodeSource source = load(landmark).getProtectionDomain().getCodeSource();
      found = "an older one comes first" + (source == null ? "" : ": " + source.getLocation());
      Class<?> type = load(owner);
      // An old jar in front of a new one gives a mixture.
      if (Objects.equals(source, type.getProtectionDomain().getCodeSource())) {
        Objects.requireNonNull(type.getDeclaredMethod(method, parameters));
        return;
      }
    } catch (ReflectiveOperationException | LinkageError e) {
      throw refusal(library, found, e);
    }
    throw refusal(library, found, null);
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, Libraries.class.getClassLoader());
  }

  private static SQLException refusal(String library, String found, @Nullable Throwable cause) {
    return new SQLNonTransientConnectionException(
        "dgcc needs " + library + " or later on the class path, but " + found, "08001", cause);
  }
}
