package io.dgcc.engine.function.bytes;

import com.google.common.base.Enums;
import com.google.common.base.Preconditions;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.Signature;
import java.util.Arrays;
import java.util.Locale;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;

/** Compression in H2's format: a byte for the method, the original length, and the data. */
public enum CompressionFunction implements Builtin {
  COMPRESS(1, 2),
  EXPAND(1, 1);

  private enum Method {
    NO,
    LZF,
    DEFLATE
  }

  /** A length takes up to four bytes. The first starts with a one for each that follows it. */
  private static final int MOST_LENGTH_BYTES = 4;

  private final Signature signature;

  CompressionFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return call.strict(
        DataType.VARBINARY,
        a ->
            this == EXPAND
                ? expand(a.bytes(0))
                : compress(a.bytes(0), a.has(1) ? method(a.text(1)) : Method.LZF));
  }

  private static Method method(String name) {
    Method method = Enums.getIfPresent(Method.class, name.toUpperCase(Locale.ROOT)).orNull();
    if (method == null) {
      throw SqlState.UNKNOWN_COMPRESSION.error(
          "The compression must be NO, LZF or DEFLATE, not " + Literals.excerpt(name));
    }
    return method;
  }

  @SuppressWarnings("EnumOrdinal")
  private static byte[] compress(byte[] data, Method method) {
    int more = Math.max(0, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(data.length)) / 7;
    byte[] length =
        Arrays.copyOfRange(
            Ints.toByteArray(data.length), MOST_LENGTH_BYTES - 1 - more, MOST_LENGTH_BYTES);
    length[0] |= (byte) (0xFF00 >> more);
    byte[] packed =
        switch (method) {
          case NO -> data;
          case LZF -> Lzf.compress(data);
          case DEFLATE -> deflate(data);
        };
    boolean grew = packed.length > data.length || data.length == 0;
    byte[] all =
        Bytes.concat(
            new byte[] {(byte) (grew ? Method.NO : method).ordinal()},
            length,
            grew ? data : packed);
    Conversions.checkLength(all.length);
    return all;
  }

  private static byte[] deflate(byte[] data) {
    try (InputStream in = new DeflaterInputStream(new ByteArrayInputStream(data))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] expand(byte[] all) {
    if (all.length > 0 && (all[0] & 0xFF) >= Method.values().length) {
      throw SqlState.UNKNOWN_COMPRESSION.error("EXPAND knows no method " + (all[0] & 0xFF));
    }
    try {
      int more = Math.min(Integer.numberOfLeadingZeros(~all[1] & 0xFF) - 24, MOST_LENGTH_BYTES - 1);
      int length = all[1] & (0x7F >> more);
      for (int i = 0; i < more; i++) {
        length = length << Byte.SIZE | (all[2 + i] & 0xFF);
      }
      byte[] packed = Arrays.copyOfRange(all, 2 + more, all.length);
      byte[] data =
          switch (Method.values()[all[0]]) {
            case NO -> packed;
            case LZF -> Lzf.expand(packed, Conversions.checkLength(length));
            case DEFLATE -> inflate(packed, Conversions.checkLength(length));
          };
      Preconditions.checkArgument(data.length == length);
      return data;
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw SqlState.COMPRESSION_FAILED.error(
          "The argument of EXPAND is not a result of COMPRESS", e);
    }
  }

  private static byte[] inflate(byte[] packed, int length) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(length + 1);
    }
  }
}
