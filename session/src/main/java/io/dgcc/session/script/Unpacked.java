package io.dgcc.session.script;

import com.google.common.io.BaseEncoding;
import com.google.common.io.ByteSource;
import io.dgcc.storage.error.DbException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** The text in a file that may be compressed in one of the ways that H2's SCRIPT has. */
final class Unpacked extends ByteSource {
  private static final int HEAD_BYTES = 4;

  private final ByteSource bytes;
  private final String head;

  private Unpacked(ByteSource bytes, String head) {
    this.bytes = bytes;
    this.head = head;
  }

  /** The first bytes tell how the file is packed, since no text starts with them. */
  static ByteSource of(String name, ByteSource bytes) throws IOException {
    String head = BaseEncoding.base16().encode(bytes.slice(0, HEAD_BYTES).read());
    if (head.equals("48324953")) {
      throw DbException.unsupported("LZF compression, which " + name + " has,");
    }
    return head.matches("1F8B.*|504B0304|789C.*") ? new Unpacked(bytes, head) : bytes;
  }

  @Override
  public InputStream openStream() throws IOException {
    InputStream packed = bytes.openBufferedStream();
    try {
      if (head.startsWith("1F8B")) {
        return new GZIPInputStream(packed);
      } else if (head.startsWith("789C")) {
        return new InflaterInputStream(packed);
      }
      ZipInputStream archive = new ZipInputStream(packed);
      ZipEntry first = archive.getNextEntry();
      if (first == null || !first.getName().equals("script.sql")) {
        throw new ZipException("a ZIP file must start with script.sql, as H2's do");
      }
      return archive;
    } catch (IOException e) {
      packed.close();
      throw e;
    }
  }
}
