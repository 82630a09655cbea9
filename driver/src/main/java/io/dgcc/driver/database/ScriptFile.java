package io.dgcc.driver.database;

import io.dgcc.storage.error.SqlState;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads the text of a script. */
final class ScriptFile {
  private static final String CLASSPATH = "classpath:";

  private ScriptFile() {}

  /** Reads a file, or a resource whose name starts with {@code classpath:}. */
  static String read(String name, @Nullable String charset) {
    try (InputStream in = open(name)) {
      Charset encoding = charset == null ? StandardCharsets.UTF_8 : Charset.forName(charset);
      return encoding.newDecoder().decode(ByteBuffer.wrap(in.readAllBytes())).toString();
    } catch (IOException | IllegalArgumentException e) {
      throw SqlState.IO_FAILED.error("Cannot read the script " + name + ": " + e, e);
    }
  }

  private static InputStream open(String name) throws IOException {
    if (!name.startsWith(CLASSPATH)) {
      return new FileInputStream(Address.path(name).toFile());
    }
    String resource = name.substring(CLASSPATH.length()).replaceFirst("^/", "");
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    InputStream in =
        (context == null ? ScriptFile.class.getClassLoader() : context)
            .getResourceAsStream(resource);
    if (in == null) {
      throw new FileNotFoundException("it is not on the class path");
    }
    return in;
  }
}
