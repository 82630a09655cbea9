package io.dgcc.recovery.file;

import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;

/** A checkpoint that belongs to no {@link Directory}, and so can be copied between machines. */
public final class LoneCheckpoint {
  private static final FileHeader HEADER = new FileHeader(FileKind.CHECKPOINT, 0, 0);

  private LoneCheckpoint() {}

  /** Writes and syncs a file. The caller names it, once it is whole. */
  public static void write(Path file, Directory.Contents contents) throws IOException {
    try (FrameWriter frames = new FrameWriter(Disk.local().write(file), HEADER, 0)) {
      contents.writeTo(frames);
      frames.trim();
      frames.sync();
    }
  }

  public static FrameReader read(Path path) throws IOException {
    DiskFile file = Disk.local().read(path);
    try {
      return new FrameReader(
          file, path, FileHeader.read(file, path, HEADER.kind(), HEADER.number()));
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }
}
