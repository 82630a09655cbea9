package io.dgcc.session.script;

import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** Writes a text file so that a failure leaves the old file, if there is one, as it was. */
public final class OutputFile {
  /** What goes into a file. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private OutputFile() {}

  public static void write(Path path, Charset charset, Content content) {
    try {
      if (Files.isDirectory(path)) {
        throw new IOException("it is a directory");
      } else if (Files.exists(path) && (Files.isSymbolicLink(path) || !Files.isRegularFile(path))) {
        // A pipe, a device or a link must stay what it is.
        fill(path, charset, content);
      } else {
        replace(path, charset, content);
      }
    } catch (IOException e) {
      throw TextFile.failure("write", path.toString(), e);
    }
  }

  private static void replace(Path path, Charset charset, Content content) throws IOException {
    Path draft = Files.createFile(path.resolveSibling(".dgcc-" + UUID.randomUUID() + ".tmp"));
    try {
      if (Files.exists(path)
          && path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(path));
      }
      fill(draft, charset, content);
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void fill(Path path, Charset charset, Content content) throws IOException {
    try (Writer out = Files.newBufferedWriter(path, charset)) {
      content.writeTo(out);
    }
  }
}
